# One Net::EPP::Simple session. Each line in is a call, ["method", arguments...]; each line out is its outcome.
use strict;
use warnings;
use JSON::PP;
use MIME::Base64;
use Net::EPP::Simple;

my @received;

# Notes each frame that the client reads, and hands it on as it came.
package Watched {
    use parent -norequire, 'Net::EPP::Simple';

    sub get_return_value {
        my ($self, $xml) = @_;
        push @received, $xml;
        return $self->SUPER::get_return_value($xml);
    }
}

my $epp;
my %calls = (
    new  => sub { $epp = Watched->new(%{ $_[0] }); defined $epp ? 1 : undef },
    poll => sub { $epp->request(Net::EPP::Frame::Command::Poll::Req->new)->code },
    ack  => sub {
        my $frame = Net::EPP::Frame::Command::Poll::Ack->new;
        $frame->setMsgID($_[0]);
        $epp->request($frame)->code;
    },
    request => sub { $epp->request($_[0])->code },
);

my $json = JSON::PP->new->ascii;
$| = 1;
while (my $line = <STDIN>) {
    my ($method, @arguments) = @{ $json->decode($line) };
    my $value = $calls{$method} ? $calls{$method}->(@arguments) : $epp->$method(@arguments);
    my @frames = map { encode_base64($_, '') } splice @received;
    print $json->encode({ value => $value, error => $Net::EPP::Simple::Error, frames => \@frames }), "\n";
}
