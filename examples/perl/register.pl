# Registers a name with Net::EPP (Debian: libnet-epp-perl), even if the reply to the create is lost.
#
#     eppsim run lost-reply.yaml -- perl register.pl shop.example
use strict;
use warnings;
use Net::EPP::Simple;

$SIG{PIPE} = 'IGNORE';    # a write to a closed connection is an error to handle, not the end
my $name = shift or die "usage: perl register.pl NAME\n";

sub session {
    return Net::EPP::Simple->new(
        host        => $ENV{EPPSIM_HOST},
        port        => $ENV{EPPSIM_PORT},
        user        => $ENV{EPPSIM_CLIENT_ID},
        pass        => $ENV{EPPSIM_PASSWORD},
        verify      => 1,
        ca_file     => $ENV{EPPSIM_CA_FILE},
        reconnect   => 0,
        load_config => 0,
    ) || die "cannot log in: $Net::EPP::Simple::Error\n";
}

sub auth_info {
    open my $random, '<:raw', '/dev/urandom' or die "no random numbers: $!\n";
    read $random, my $bytes, 6;
    return 'Aa1-' . unpack 'H*', $bytes;
}

my $epp     = session();
my $created = $epp->create_domain({
    name       => $name,
    period     => 1,
    registrant => 'jd1234',
    contacts   => { admin => 'sh8013', tech => 'sh8013' },
    authInfo   => auth_info(),
});

if (!$created) {
    die "$name was refused: $Net::EPP::Simple::Error\n" if $Net::EPP::Simple::Code < 2400;

    # The create may have gone through, so ask instead of sending it again.
    $epp = session();
    my $info = $epp->domain_info($name);
    die "$name was not registered\n" unless $info && $info->{clID} eq $ENV{EPPSIM_CLIENT_ID};
}
print "registered $name\n";
$epp->logout;
