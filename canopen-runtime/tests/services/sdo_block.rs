//! Block transfers. 31C3h is the checksum of "123456789" (CiA 301, 7.2.4.3.16).

use canopen_runtime::{AbortCode, DeviceInfo, Error, Network, Node, SdoError};

use crate::peer::{Peer, frame, ms};
use crate::sdo::cause;

const DIGITS: &[u8] = b"123456789";
const ENTRY: (u16, u8) = (0x2000, 0);

fn node(network: &Network) -> Node {
    network.node(1).unwrap().with_block_transfer(true)
}

#[test]
fn a_download_has_a_checksum_only_if_the_server_agrees() {
    for (answer, checksum) in [("A4", "C331"), ("A0", "0000")] {
        let (peer, network) = Peer::scripted(&format!(
            "> 601#C6 0020 00 09000000
             < 581#{answer} 0020 00 7F000000
             > 601#01 31323334353637
             > 601#82 38390000000000
             < 581#A2 02 7F 0000000000
             > 601#D5 {checksum} 0000000000
             < 581#A1 00000000000000"
        ));
        node(&network).download(ENTRY, DIGITS).unwrap();
        peer.assert_done();
    }
}

#[test]
fn a_download_goes_on_after_the_last_segment_that_arrived() {
    let (peer, network) = Peer::scripted(
        "> 601#C6 0020 00 09000000
         < 581#A4 0020 00 02000000
         > 601#01 31323334353637
         > 601#82 38390000000000
         < 581#A2 01 02 0000000000
         > 601#81 38390000000000
         < 581#A2 01 02 0000000000
         > 601#D5 C331 0000000000
         < 581#A1 00000000000000",
    );
    node(&network).download(ENTRY, DIGITS).unwrap();
    peer.assert_done();
}

#[test]
fn an_upload_checks_the_checksum_only_if_the_server_has_one() {
    let script = |answer: &str, checksum: &str, end: &str| {
        Peer::scripted(&format!(
            "> 601#A4 0020 00 7F000000
             < 581#{answer} 0020 00 09000000
             > 601#A3 00000000000000
             < 581#01 31323334353637
             < 581#82 3839AAAAAAAAAA
             > 601#A2 02 7F 0000000000
             < 581#D5 {checksum} 0000000000
             > 601#{end}"
        ))
    };
    for (answer, checksum) in [("C6", "C331"), ("C2", "0000")] {
        let (peer, network) = script(answer, checksum, "A1 00000000000000");
        assert_eq!(node(&network).upload(ENTRY).unwrap(), DIGITS);
        peer.assert_done();
    }
    let (peer, network) = script("C6", "C332", "80 0020 00 04000405");
    assert_eq!(cause(node(&network).upload(ENTRY)), SdoError::Crc);
    peer.assert_done();
}

#[test]
fn an_upload_asks_again_for_a_lost_first_or_last_segment() {
    let (peer, network) = Peer::scripted(
        "> 601#A4 0020 00 7F000000
         < 581#C6 0020 00 09000000
         > 601#A3 00000000000000
         < 581#82 38390000000000
         > 601#A2 00 7F 0000000000
         < 581#01 31323334353637
         > 601#A2 01 7F 0000000000
         < 581#81 38390000000000
         > 601#A2 01 7F 0000000000
         < 581#D5 C331 0000000000
         > 601#A1 00000000000000",
    );
    assert_eq!(node(&network).upload(ENTRY).unwrap(), DIGITS);
    peer.assert_done();
}

#[test]
fn a_server_that_refuses_or_ignores_blocks_is_served_in_segments() {
    for refusal in [
        "< 581#80 0020 00 01000405",
        "< 581#80 0000 00 01000405",
        "> 601#80 0020 00 00000405",
    ] {
        // A request that was ignored may yet be answered, so a probe comes before the next.
        let probe = match refusal.starts_with('>') {
            true => "> 601#40 0010 00 00000000\n< 581#43 0010 00 92010200",
            false => "",
        };
        let (peer, network) = Peer::scripted(&format!(
            "> 601#A4 0020 00 7F000000
             {refusal}
             > 601#40 0020 00 00000000
             < 581#4F 0020 00 07000000
             {probe}
             > 601#C6 0020 00 05000000
             {refusal}
             > 601#21 0020 00 05000000
             < 581#60 0020 00 00000000
             > 601#05 31323334350000
             < 581#20 00000000000000"
        ));
        assert_eq!(node(&network).upload(ENTRY).unwrap(), [7]);
        node(&network).download(ENTRY, b"12345").unwrap();
        peer.assert_done();
    }
}

#[test]
fn a_device_described_without_blocks_is_not_asked() {
    const INFO: &DeviceInfo = &DeviceInfo::new("Plain").with_sdo_block(false);
    let (peer, network) = Peer::scripted("> 601#40 0020 00 00000000\n< 581#4F 0020 00 07000000");
    assert_eq!(node(&network).with_info(INFO).upload(ENTRY).unwrap(), [7]);
    peer.assert_done();
}

#[test]
fn impossible_block_sizes_and_acknowledgements_abort() {
    let (peer, network) = Peer::scripted(
        "> 601#C6 0020 00 09000000
         < 581#A4 0020 00 00000000
         > 601#80 0020 00 02000405
         > 601#C6 0120 00 09000000
         < 581#A4 0120 00 01000000
         > 601#01 31323334353637
         < 581#A2 02 01 0000000000
         > 601#80 0120 00 03000405",
    );
    assert_eq!(
        cause(node(&network).download(ENTRY, DIGITS)),
        SdoError::BlockSize
    );
    assert_eq!(
        cause(node(&network).download((0x2001, 0), DIGITS)),
        SdoError::Sequence
    );
    peer.assert_done();
}

#[test]
fn the_aborts_of_a_broken_block_do_not_answer_the_next_request() {
    let (peer, network) = Peer::scripted(
        "> 601#C6 0020 00 0F000000
         < 581#A4 0020 00 7F000000
         > 601#01 07070707070707
         < 581#80 0020 00 20000008
         > 601#02 07070707070707
         <2 581#80 0020 00 01000405
         > 601#83 07000000000000
         <3 581#80 0020 00 01000405
         > 601#40 0010 00 00000000
         <3 581#43 0010 00 92010200
         > 601#2F 0020 00 07000000
         < 581#60 0020 00 00000000",
    );
    assert_eq!(
        cause(node(&network).download(ENTRY, &[7; 15])),
        SdoError::Aborted(AbortCode::NOT_STORED)
    );
    assert_eq!(node(&network).download(ENTRY, &[7]), Ok(()));
    peer.assert_done();
}

#[test]
fn an_upload_of_no_stated_size_does_not_ask_again_for_what_may_only_be_late() {
    let (peer, network) = Peer::scripted(
        "> 601#A4 0020 00 7F000000
         < 581#C4 0020 00 00000000
         > 601#A3 00000000000000
         < 581#01 00000000000000
         > 601#80 0020 00 00000405",
    );
    assert!(matches!(
        node(&network).upload(ENTRY),
        Err(Error::NoReply { .. })
    ));
    peer.assert_done();
}

#[test]
fn a_lost_last_segment_is_asked_for_before_the_server_gives_up() {
    let (peer, network) = Peer::scripted(
        "> 601#A4 0020 00 7F000000
         < 581#C6 0020 00 09000000
         > 601#A3 00000000000000
         < 581#01 31323334353637
         > 601#A2 01 7F 0000000000
         < 581#81 38390000000000
         > 601#A2 01 7F 0000000000
         < 581#D5 C331 0000000000
         > 601#A1 00000000000000",
    );
    assert_eq!(node(&network).upload(ENTRY).unwrap(), DIGITS);
    peer.assert_done();
    assert_eq!(peer.timeline()[2], "335 601#A2017F0000000000");
}

#[test]
fn a_lost_last_segment_of_a_download_is_sent_again() {
    let (peer, network) = Peer::scripted(
        "> 601#C6 0020 00 09000000
         < 581#A4 0020 00 7F000000
         > 601#01 31323334353637
         > 601#82 38390000000000
         > 601#82 38390000000000
         < 581#A2 02 7F 0000000000
         > 601#D5 C331 0000000000
         < 581#A1 00000000000000",
    );
    node(&network).download(ENTRY, DIGITS).unwrap();
    peer.assert_done();
    assert_eq!(peer.timeline()[3], "751 601#8238390000000000");
}

#[test]
fn a_slow_server_that_answers_the_copy_too_gets_no_data_twice() {
    let (peer, network) = Peer::scripted(
        "> 601#C6 0020 00 0F000000
         < 581#A0 0020 00 02000000
         > 601#01 07070707070707
         > 601#02 07070707070707
         <900 581#A2 02 02 0000000000
         > 601#02 07070707070707
         <151 581#A2 00 02 0000000000
         > 601#81 07000000000000
         <5 581#A2 01 02 0000000000
         > 601#D9 0000 0000000000
         < 581#A1 00000000000000",
    );
    node(&network).download(ENTRY, &[7; 15]).unwrap();
    peer.assert_done();
}

#[test]
fn a_last_segment_that_reads_as_the_end_of_the_transfer_is_not_repeated() {
    let (peer, network) = Peer::answering(|request, _| match request.data()[0] {
        0xC6 => vec![(ms(1), frame("581#A0 0020 00 7F000000"))],
        _ => Vec::new(),
    });
    let error = node(&network).download(ENTRY, &[7; 65 * 7]).unwrap_err();
    assert!(matches!(error, Error::NoReply { .. }), "{error}");
    let commands: Vec<_> = peer.writes().iter().map(|sent| sent.data()[0]).collect();
    assert_eq!(commands[commands.len() - 3..], [0xC1, 0xFF, 0x80]);
}
