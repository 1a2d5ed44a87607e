# docs/reference/likenesses.md explains the grades R, F and C, and names the sources.
description: Registro.br as it answers today
profile: br
policy:
  pad_cnpj: true  # C
  frozen_period: 104d  # C
  release_flags: [1]  # R, 2014. The code for the others is ours.
  checks:
    empty_voice: true  # F
    domain_transfer_not_offered: true  # R, 2012. The code is ours.
  own_organizations_only: true  # C. The code is ours.
  reply_style:
    times: zero_tenths  # F, C
    last_ack: empty_queue  # C
  refusal_messages:  # F
    pt:
      2303: Objeto não existe
      2306: Erro no valor do parâmetro
      2308: Violação na política de gerência de dados
  refusals:
    # F for a refused query. The other answers of a name server are in our words.
    lame_delegation: {portuguese: {reason: "{answer}"}}
  open_categories:  # C
    anyone: [
      app, art, com, dev, eco, log, net, ong, tec, 9guacu, abc, aju, anani, aparecida, barueri, belem, bhz, boavista,
      bsb, campinagrande, campinas, caxias, curitiba, feira, floripa, fortal, foz, goiania, gru, jab, jampa, jdf,
      joinville, londrina, macapa, maceio, manaus, maringa, morena, natal, niteroi, osasco, palmas, poa, pvh, recife,
      ribeirao, rio, riobranco, riopreto, salvador, sampa, santamaria, santoandre, saobernardo, saogonca, sjc, slz,
      sorocaba, the, udi, vix
    ]
    people: [
      blog, flog, vlog, wiki, adm, adv, arq, ato, bib, bio, bmd, cim, cng, cnt, coz, des, det, ecn, enf, eng, eti,
      fnd, fot, fst, geo, ggf, jor, lel, mat, med, mus, not, ntr, odo, ppg, pro, psc, qsl, rep, slg, taxi, teo, trd,
      vet, zlg
    ]
    companies: [
      agr, esp, etc, far, imb, ind, inf, radio, rec, srv, tmp, tur, tv
    ]
