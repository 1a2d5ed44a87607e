"""The Brazilian Portuguese for each English template. Names from the protocol stay as they are on the wire."""

PORTUGUESE: dict[str, str] = {
    # Result titles
    "Command completed successfully": "Comando executado com sucesso",
    "Command completed successfully; action pending": "Comando executado com sucesso; ação pendente",
    "Command completed successfully; no messages": "Comando executado com sucesso; não há mensagens",
    "Command completed successfully; ack to dequeue": "Comando executado com sucesso; confirme para retirar da fila",
    "Command completed successfully; ending session": "Comando executado com sucesso; encerrando a sessão",
    "Unknown command": "Comando desconhecido",
    "Command syntax error": "Erro de sintaxe no comando",
    "Command use error": "Erro no uso do comando",
    "Required parameter missing": "Parâmetro obrigatório ausente",
    "Parameter value range error": "Valor de parâmetro fora do intervalo",
    "Parameter value syntax error": "Erro de sintaxe no valor do parâmetro",
    "Unimplemented protocol version": "Versão do protocolo não implementada",
    "Unimplemented command": "Comando não implementado",
    "Unimplemented option": "Opção não implementada",
    "Unimplemented extension": "Extensão não implementada",
    "Billing failure": "Falha na cobrança",
    "Object is not eligible for renewal": "O objeto não pode ser renovado",
    "Object is not eligible for transfer": "O objeto não pode ser transferido",
    "Authentication error": "Erro de autenticação",
    "Authorization error": "Erro de autorização",
    "Invalid authorization information": "Informação de autorização inválida",
    "Object pending transfer": "Objeto com transferência pendente",
    "Object not pending transfer": "Objeto sem transferência pendente",
    "Object exists": "O objeto já existe",
    "Object does not exist": "O objeto não existe",
    "Object status prohibits operation": "O status do objeto impede a operação",
    "Object association prohibits operation": "Um vínculo do objeto impede a operação",
    "Parameter value policy error": "Valor de parâmetro contrário à política",
    "Unimplemented object service": "Serviço de objeto não implementado",
    "Data management policy violation": "Violação da política de gestão de dados",
    "Command failed": "O comando falhou",
    "Command failed; server closing connection": "O comando falhou; o servidor está encerrando a conexão",
    "Authentication error; server closing connection": "Erro de autenticação; o servidor está encerrando a conexão",
    "Session limit exceeded; server closing connection": (
        "Limite de sessões excedido; o servidor está encerrando a conexão"
    ),
    # Refusals, by result code
    "EPP has no command <{verb}>": "o EPP não tem o comando <{verb}>",
    "<{verb}> cannot hold <{inner}>": "<{verb}> não pode conter <{inner}>",
    "a client sends <hello> or <command>, not <{tag}>": "um cliente envia <hello> ou <command>, não <{tag}>",
    "a frame must not have a DTD: remove the DOCTYPE declaration": (
        "uma mensagem não pode ter DTD: remova a declaração DOCTYPE"
    ),
    "an update has one <chg> at most": "um update tem no máximo um <chg>",
    "line {line}: {cause}": "linha {line}: {cause}",
    "only e164 commands may come in the namespace {namespace}": (
        "somente comandos e164 podem vir no namespace {namespace}"
    ),
    "the root element must be <epp> in the namespace {namespace}, not {tag}": (
        "o elemento raiz deve ser <epp> no namespace {namespace}, não {tag}"
    ),
    "{value} may extend a command only once": "{value} só pode estender um comando uma vez",
    "log in first": "faça login primeiro",
    "this session is logged in already, as {client}": "esta sessão já está autenticada como {client}",
    "a .br create needs the brdomain extension, with the organization": (
        "um create no .br exige a extensão brdomain, com a organização"
    ),
    "a new postalInfo of type {value} needs name and addr": "um novo postalInfo do tipo {value} exige name e addr",
    "a number needs a NAPTR record: send it in the e164epp extension": (
        "um número exige um registro NAPTR: envie-o na extensão e164epp"
    ),
    "a restore with op=report needs the report": "um restore com op=report exige o relatório",
    "a transfer request needs authInfo": "um pedido de transferência exige authInfo",
    "an ack needs the msgID of the message": "um ack exige o msgID da mensagem",
    "an update must add, remove or change something": "um update deve adicionar, remover ou alterar algo",
    "disclose must name at least one element": "disclose deve indicar ao menos um elemento",
    "releaseProcessFlags needs flag1, flag2 or flag3": "releaseProcessFlags exige flag1, flag2 ou flag3",
    "secDNS:update needs add, rem or chg": "secDNS:update exige add, rem ou chg",
    "the contact {value} needs a type": "o contato {value} precisa de um tipo",
    "{id} must have a contact in the role {role}": "{id} deve ter um contato na função {role}",
    "{value} is an IDN: name its table in the idn extension": "{value} é um IDN: indique sua tabela na extensão idn",
    "{value} needs an address, to be published as glue": "{value} precisa de um endereço, a ser publicado como glue",
    "a creation date cannot lie in the future or after the expiry": (
        "a data de criação não pode estar no futuro nem ser posterior à expiração"
    ),
    "a key's protocol is always 3, not {value}": "o protocolo de uma chave é sempre 3, não {value}",
    "{value} is not an ISO 3166 country code": "{value} não é um código de país da ISO 3166",
    "{value} is outside the years 1 to 9999": "{value} está fora dos anos 1 a 9999",
    "{value} is outside the years 1970 to 8999": "{value} está fora dos anos 1970 a 8999",
    "a digest of type {type} has {digits} hex digits, and {value} has {actual}": (
        "um digest do tipo {type} tem {digits} dígitos hexadecimais, e {value} tem {actual}"
    ),
    "each label of {value} must be 1 to 63 letters, digits and hyphens, with no hyphen at an end": (
        "cada rótulo de {value} deve ter de 1 a 63 letras, dígitos e hifens, sem hífen no início ou no fim"
    ),
    "the check digits of {value} are wrong": "os dígitos verificadores de {value} estão errados",
    "the flag is u or U, not {value}": "a flag é u ou U, não {value}",
    "{field} must not be blank": "{field} não pode ficar em branco",
    "{name} stands for {actual}, not {value}": "{name} corresponde a {actual}, não a {value}",
    "{value} has hyphens in places 3 and 4, as only an A-label may": (
        "{value} tem hifens nas posições 3 e 4, o que só é permitido em um A-label"
    ),
    "{value} has more than {most} digits": "{value} tem mais de {most} dígitos",
    "{value} is longer than {limit} characters": "{value} tem mais de {limit} caracteres",
    "{value} is not ASCII: send {encoded} instead": "{value} não é ASCII: envie {encoded} em seu lugar",
    "{value} is not ASCII: use a postalInfo of type loc": "{value} não é ASCII: use um postalInfo do tipo loc",
    "{value} is not a CPF, a CNPJ or an id like BR-ABCD-LACNIC": (
        "{value} não é um CPF, um CNPJ nem um identificador como BR-ABCD-LACNIC"
    ),
    "{value} is not a fully qualified name": "{value} não é um nome totalmente qualificado",
    "{value} is not a number from 1 to {most}": "{value} não é um número de 1 a {most}",
    "{value} is not a valid name: {cause}": "{value} não é um nome válido: {cause}",
    "{value} is not an IP{version} address": "{value} não é um endereço IP{version}",
    "{value} is not an e-mail address": "{value} não é um endereço de e-mail",
    "{value} is not in Unicode's form NFC": "{value} não está na forma NFC do Unicode",
    "{value} must be single digits, in reverse, before its zone": (
        "{value} deve ter dígitos isolados, em ordem inversa, antes de sua zona"
    ),
    "{value} must come without its trailing dot": "{value} deve vir sem o ponto final",
    "{value} must start with + and its country code": "{value} deve começar com + e o código do país",
    "this registry speaks EPP 1.0, not {value}": "este registro usa o EPP 1.0, não {value}",
    "there is no command {name}": "o comando {name} não existe",
    "authInfo is served as a password only": "authInfo só é aceito como senha",
    "the greeting offers {offered}, not {value}": "o greeting oferece {offered}, não {value}",
    "this mapping can show no NAPTR record of {id}: use domain:info": (
        "este mapeamento não pode exibir nenhum registro NAPTR de {id}: use domain:info"
    ),
    "this registry does not serve the secDNS option {option}": "este registro não oferece a opção {option} do secDNS",
    "the greeting does not offer {value}": "o greeting não oferece {value}",
    "this element does not extend {name}": "este elemento não estende {name}",
    "this registry has no protocol extensions": "este registro não tem extensões de protocolo",
    "{value} was not selected at login": "{value} não foi selecionado no login",
    "{client} sponsors {id} already": "{client} já é o provedor de {id}",
    "{id} cannot be transferred before {time}": "{id} não pode ser transferido antes de {time}",
    "this is not the password of {client}": "esta não é a senha de {client}",
    "{value} is not a registrar here": "{value} não é um provedor deste registro",
    "{value} must connect with the valid client certificate that is on file": (
        "{value} deve se conectar com o certificado de cliente válido que está cadastrado"
    ),
    "only the registrar that asked for {id} may cancel": "somente o provedor que solicitou {id} pode cancelar",
    "{client} has no part in a transfer of {id}": "{client} não participa de uma transferência de {id}",
    "{id} is sponsored by another registrar": "{id} é administrado por outro provedor",
    "{id} is sponsored by another registrar: send its authInfo": (
        "{id} é administrado por outro provedor: envie seu authInfo"
    ),
    "this is not the authInfo of {id}": "este não é o authInfo de {id}",
    "{roid} is not the roid of a contact of {id}": "{roid} não é o roid de um contato de {id}",
    "a transfer of {id} is pending already": "já há uma transferência pendente de {id}",
    "no transfer of {id} is pending": "não há transferência pendente de {id}",
    "no transfer of {id} was ever requested": "nunca foi solicitada uma transferência de {id}",
    "{id} has asked for {value} through another registrar": "{id} já pediu {value} por meio de outro provedor",
    "{id} has ticket {number} for {value} already": "{id} já tem o ticket {number} para {value}",
    "{value} exists already": "{value} já existe",
    "message {id} is not in the queue of {client}": "a mensagem {id} não está na fila de {client}",
    "{name} has no open ticket {value}": "{name} não tem um ticket aberto de número {value}",
    "{value} does not exist": "{value} não existe",
    "{value} is not a domain yet: only info and update reach it, with ticketNumber {number}": (
        "{value} ainda não é um domínio: só info e update o alcançam, com o ticketNumber {number}"
    ),
    "{value} is not a registrar here; these are: {known}": (
        "{value} não é um provedor deste registro; os provedores são: {known}"
    ),
    "{value} needs its domain: create {parent} first": "{value} depende de seu domínio: crie {parent} primeiro",
    "a ticket has no statuses or publication to change": "um ticket não tem status nem publicação a alterar",
    "this needs {id} to be in {phase}": "para isso, {id} deve estar em {phase}",
    "ticket {id} does not wait for a release process": "o ticket {id} não aguarda um processo de liberação",
    "{id} has nothing that waits for review": "{id} não tem nada aguardando análise",
    "{value} has the status {status}, which forbids this": "{value} tem o status {status}, que impede esta operação",
    "another registrar's domain uses {value}: create a new host instead": (
        "um domínio de outro provedor usa {value}: crie um novo host"
    ),
    "delete or rename the hosts of {id} first: {hosts}": "remova ou renomeie antes os hosts de {id}: {hosts}",
    "{id} is linked: remove it from what uses it first": "{id} está vinculado: retire-o antes dos objetos que o usam",
    "{id} must have the same holder as its equivalents: {others}": (
        "{id} deve ter o mesmo titular que seus equivalentes: {others}"
    ),
    "{id} still has a domain, a ticket or an ASN": "{id} ainda tem um domínio, um ticket ou um ASN",
    "a .br domain has no registrant: its holder is the organization": (
        "um domínio .br não tem registrant: seu titular é a organização"
    ),
    "a command takes one version of secDNS, not both": "um comando aceita uma versão do secDNS, não as duas",
    "a delegation has {fewest} to {most} name servers, not {count}": (
        "uma delegação tem de {fewest} a {most} servidores DNS, não {count}"
    ),
    "a domain has at most {most} DNSSEC records": "um domínio tem no máximo {most} registros DNSSEC",
    "a domain has dsData or keyData, never both": "um domínio tem dsData ou keyData, nunca os dois",
    "a number has 1 to {most} NAPTR records": "um número tem de 1 a {most} registros NAPTR",
    "a period runs from {shortest} to {longest}, not {period}": (
        "um período vai de {shortest} a {longest}, não {period}"
    ),
    "a restore changes nothing else: send the changes afterwards": (
        "um restore não altera mais nada: envie as alterações depois"
    ),
    "a restore with op=request has no report: send it next, with op=report": (
        "um restore com op=request não leva relatório: envie-o em seguida, com op=report"
    ),
    "a ticket cannot pass to another organization: create a new one": (
        "um ticket não pode passar para outra organização: crie um novo"
    ),
    "an ASN must keep at least one contact": "um ASN deve manter ao menos um contato",
    "one check takes at most {most} names": "um check aceita no máximo {most} nomes",
    "only a ticket has release process flags": "somente um ticket tem flags do processo de liberação",
    "roid marks a contact's password as proof: an object's own has none": (
        "roid indica a senha de um contato usada como prova: a senha do próprio objeto não leva roid"
    ),
    "the expiry would be {expires}, more than {longest} ahead": (
        "a expiração seria em {expires}, mais de {longest} à frente"
    ),
    "the first label of {value} must have {fewest} to {most} characters": (
        "o primeiro rótulo de {value} deve ter de {fewest} a {most} caracteres"
    ),
    "the first label of {value} must not be all digits": "o primeiro rótulo de {value} não pode ter somente dígitos",
    "{value} is assigned to a ticket that is still open": "{value} está atribuído a um ticket ainda aberto",
    "the zone has no IDN table {value}; it has: {known}": "a zona não tem a tabela IDN {value}; ela tem: {known}",
    "this registry does not take {field}": "este registro não aceita {field}",
    "this registry takes name servers as {form}": "este registro aceita servidores DNS como {form}",
    "{field} {value} is not accepted; these are: {accepted}": (
        "o valor {value} não é aceito em {field}; os aceitos são: {accepted}"
    ),
    "{host} may have at most {most} addresses": "{host} pode ter no máximo {most} endereços",
    "{host} takes no address: it is not published as glue here": (
        "{host} não aceita endereço: não é publicado como glue neste registro"
    ),
    "{id} expires on {actual}, not {stated}": "{id} expira em {actual}, não em {stated}",
    "{id} has {most} tickets in the release process already": "{id} já tem {most} tickets no processo de liberação",
    "{name} needs a holder with one of these: {kinds}": "{name} exige um titular com um destes documentos: {kinds}",
    "{value} cannot be added or removed here; these can: {settable}": (
        "{value} não pode ser adicionado nem removido aqui; estes podem: {settable}"
    ),
    "{value} cannot be added: it is there already": "{value} não pode ser adicionado: já está presente",
    "{value} cannot be removed: it is not there": "{value} não pode ser removido: não está presente",
    "{value} holds {character}; besides a-z, 0-9 and the hyphen, only {accented} are allowed": (
        "{value} contém {character}; além de a-z, 0-9 e do hífen, só são permitidos {accented}"
    ),
    "{value} holds {code_point} ({character}), which is not in the IDN table {table}": (
        "{value} contém {code_point} ({character}), que não está na tabela IDN {table}"
    ),
    "authInfo has {fewest} to {most} characters": "o authInfo tem de {fewest} a {most} caracteres",
    "{value} is a telephone number: send {name} instead": "{value} é um número de telefone: envie {name}",
    "{value} is listed twice": "{value} aparece duas vezes",
    "{value} is a private address": "{value} é um endereço privado",
    "{value} is a link-local or reserved address": "{value} é um endereço de enlace local ou reservado",
    "{value} is a loopback, unspecified or multicast address": (
        "{value} é um endereço de loopback, não especificado ou de multicast"
    ),
    "{value} is a zone of this registry": "{value} é uma zona deste registro",
    "{value} is equivalent to {other}, which another organization holds": (
        "{value} é equivalente a {other}, que pertence a outra organização"
    ),
    "{value} is not a name in the zones served: {zones}": "{value} não é um nome das zonas atendidas: {zones}",
    "{value} is not among the ids of the contact:check": "{value} não está entre os ids do contact:check",
    "{value} stands for two organizations: give each its own id": (
        "{value} corresponde a duas organizações: dê a cada uma seu próprio id"
    ),
    "{value} is not available: {reason}": "{value} não está disponível: {reason}",
    "{value} waits for the release process that opens at {time}": (
        "{value} aguarda o processo de liberação que começa em {time}"
    ),
    "this registry takes no disclosure preferences": "este registro não aceita preferências de divulgação",
    "{value} does not answer with authority: {answer}": "{value} não responde com autoridade: {answer}",
    "the simulator failed: its log has the traceback": "o simulador falhou: o traceback está em seu log",
    (
        "a frame starts with its length, 5 to {most} in four big-endian bytes that count themselves; "
        "{header} means {length}"
    ): (
        "uma mensagem começa com seu tamanho, de 5 a {most}, em quatro bytes big-endian incluídos na conta; "
        "{header} significa {length}"
    ),
    "{reason} (failed login {count})": "{reason} (falha de login nº {count})",
    "{value} has {limit} sessions already: log out of one": "{value} já tem {limit} sessões: encerre uma delas",
    # Poll texts and short reasons. One in a check or a change poll has at most 32 characters
    "{namespace} not in login services": "{namespace} não está entre os serviços do login",
    "Breaks the rules for .br names": "Fere as regras de nomes do .br",
    "Held for the release process": "Aguarda processo de liberação",
    "Not open to this kind of holder": "Vedado a este tipo de titular",
    "Already requested by this holder": "Já solicitado por este titular",
    "The holder has too many tickets": "O titular tem tickets demais",
    "This holder cannot be used": "Este titular não pode ser usado",
    "{id} expired and is on hold until it is renewed.": "{id} expirou e está congelado até ser renovado.",
    "Query timed out": "Tempo de consulta esgotado",
    "Non-authoritative answer": "Resposta sem autoridade",
    "Unknown domain name": "Domínio desconhecido",
    "Unknown host name": "Servidor DNS desconhecido",
    "Query refused": "Consulta recusada",
    "Connection refused": "Conexão recusada",
    "The host name is an alias": "O nome do servidor é um alias",
    "SOA version not in sync": "Versão do SOA não sincronizada",
    "DNS protocol error": "Erro de protocolo DNS",
    "Name server not informed": "Servidor DNS não informado",
    "DS record not informed": "Registro DS não informado",
    "Other failure": "Outra falha",
    "several organizations asked for the name: it will be offered again": (
        "várias organizações solicitaram o nome: ele será oferecido novamente"
    ),
    "these documents were not accepted in time: {types}": "estes documentos não foram aceitos no prazo: {types}",
    "the release process gave the name to another organization": (
        "o processo de liberação atribuiu o nome a outra organização"
    ),
    "no authoritative answer came in time from {hosts}": "não houve resposta com autoridade de {hosts} no prazo",
    "the name servers were not informed in time": "os servidores DNS não foram informados no prazo",
    "{name} was registered by another organization": "{name} foi registrado por outra organização",
    "In no IDN table of the zone": "Fora das tabelas IDN da zona",
    "Not in a zone of this registry": "Fora das zonas deste registro",
    "The registry updated {id}.": "O registro atualizou {id}.",
    "Name of a zone": "Nome de uma zona",
    "the domain of this host was transferred": "o domínio deste host foi transferido",
    "the domain of this host was purged": "o domínio deste host foi removido",
    "The registry purged {id}.": "O registro removeu {id} definitivamente.",
    "Name server purged": "Servidor DNS removido",
    "{id} expired and was deleted.": "{id} expirou e foi removido.",
    "No restore report came for {id}.": "Não chegou o relatório de restauração de {id}.",
    "The registry renewed {id}.": "O registro renovou {id}.",
    "the domain was restored": "o domínio foi restaurado",
    "{id}: {outcome}": "{id}: {outcome}",
    "In use": "Em uso",
    "Invalid syntax": "Sintaxe inválida",
    "Reserved": "Reservado",
    "Pending action denied: {reason}": "Ação pendente negada: {reason}",
    "Pending action completed successfully.": "Ação pendente concluída com sucesso.",
    "Pending action denied.": "Ação pendente negada.",
    "Transfer requested.": "Transferência solicitada.",
    "Transfer approved.": "Transferência aprovada.",
    "Transfer rejected.": "Transferência rejeitada.",
    "Transfer cancelled.": "Transferência cancelada.",
    "Transfer approved by the registry.": "Transferência aprovada pelo registro.",
    "Transfer cancelled by the registry.": "Transferência cancelada pelo registro.",
    # Limits on traffic, and times
    "{value} must be in UTC and end in Z": "{value} deve estar em UTC e terminar em Z",
    "the server holds its limit of {most} connections": "o servidor atingiu seu limite de {most} conexões",
    "the server holds its limit of {most} connections that are not logged in": (
        "o servidor atingiu seu limite de {most} conexões sem login"
    ),
    "a frame was unfinished after {seconds} seconds and {count} bytes: check the length in its header": (
        "um quadro ficou incompleto após {seconds} segundos e {count} bytes: verifique o tamanho no cabeçalho"
    ),
    "a frame has at most {elements} elements and {attributes} attributes": (
        "um quadro tem no máximo {elements} elementos e {attributes} atributos"
    ),
    "the registry is down for maintenance until {time}": "o registro está em manutenção até {time}",
    "a registrar may send {limit} commands a second: wait, and send it again": (
        "um provedor pode enviar {limit} comandos por segundo: aguarde e envie de novo"
    ),
}
