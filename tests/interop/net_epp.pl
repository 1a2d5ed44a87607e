# One Net::EPP::Simple session. Each line in is a call, ["method", arguments...]; each line out is its outcome.
use strict;
use warnings;
use JSON::PP;
use MIME::Base64;
use Net::EPP::Simple;

my (@received, $sub_product);

# Notes each frame that the client reads, and hands it on as it came.
package Watched {
    use parent -norequire, 'Net::EPP::Simple';

    sub get_return_value {
        my ($self, $xml) = @_;
        push @received, $xml;
        return $self->SUPER::get_return_value($xml);
    }

    # Net::EPP has no call for Verisign's namestore extension, so its users add that to each object command.
    sub request {
        my ($self, $frame) = @_;
        if ($sub_product && ref($frame) =~ /::(Domain|Host)$/) {
            my $extension = $frame->createElement('extension');
            my $uri = 'http://www.verisign-grs.com/epp/namestoreExt-1.1';
            $extension->appendWellBalancedChunk(
                qq{<namestoreExt xmlns="$uri"><subProduct>$sub_product</subProduct></namestoreExt>});
            $frame->command->insertBefore($extension, $frame->clTRID);
        }
        return $self->SUPER::request($frame);
    }
}

my $FEE = 'urn:ietf:params:xml:ns:epp:fee-1.0';
my $epp;

# Sends the frame with a fee element in it, and returns the text of one fee element of the reply.
sub with_fee {
    my ($frame, $name, $content, $wanted) = @_;
    my $extension = $frame->createElement('extension');
    $extension->appendWellBalancedChunk(qq{<$name xmlns="$FEE">$content</$name>});
    $frame->command->insertBefore($extension, $frame->clTRID);
    return $epp->request($frame)->getNode($FEE, $wanted)->textContent;
}

my %calls = (
    new  => sub { $epp = Watched->new(%{ $_[0] }); defined $epp ? 1 : undef },
    poll => sub { $epp->request(Net::EPP::Frame::Command::Poll::Req->new)->code },
    ack  => sub {
        my $frame = Net::EPP::Frame::Command::Poll::Ack->new;
        $frame->setMsgID($_[0]);
        $epp->request($frame)->code;
    },
    sub_product => sub { $sub_product = $_[0] },
    request => sub { $epp->request($_[0])->code },
    # create_domain always writes a registrant, and the empty one that it writes for a thin registry is invalid.
    create_thin => sub {
        my $frame = Net::EPP::Frame::Command::Create::Domain->new;
        $frame->setDomain($_[0]{name});
        $frame->setPeriod($_[0]{period});
        $frame->setNS(@{ $_[0]{ns} });
        $frame->setAuthInfo($_[0]{authInfo});
        $epp->request($frame)->code;
    },
    create_price => sub {
        my $frame = Net::EPP::Frame::Command::Check::Domain->new;
        $frame->addDomain($_[0]);
        with_fee($frame, 'check', qq{<command name="create"><period unit="y">$_[1]</period></command>}, 'fee');
    },
    create_for => sub { with_fee($epp->_prepare_create_domain_frame($_[0]), 'create', "<fee>$_[1]</fee>", 'balance') },
);

my $json = JSON::PP->new->ascii;
$| = 1;
while (my $line = <STDIN>) {
    my ($method, @arguments) = @{ $json->decode($line) };
    my $value = $calls{$method} ? $calls{$method}->(@arguments) : $epp->$method(@arguments);
    my @frames = map { encode_base64($_, '') } splice @received;
    print $json->encode({ value => $value, error => $Net::EPP::Simple::Error, frames => \@frames }), "\n";
}
