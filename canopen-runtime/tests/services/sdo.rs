//! Expedited and segmented transfers, with devices that keep the rules and devices that do not.

use canopen_runtime::{AbortCode, Error, SdoError, ValueError};

use crate::drive::{CURRENT, MODE, NAME, STATUSWORD, TARGET, drive};
use crate::peer::{Peer, ms};

pub fn cause<T: std::fmt::Debug>(result: Result<T, Error>) -> SdoError {
    match result {
        Err(Error::Sdo { cause, .. }) => cause,
        other => panic!("{other:?}"),
    }
}

fn statusword(reply: &str) -> Result<u16, Error> {
    drive(&Peer::scripted(&format!("> 601#40 4160 00 00000000\n< 581#{reply}")).1).read(STATUSWORD)
}

/// Leadshine iSV2-CAN user manual, 6.8.
#[test]
fn the_frames_of_the_isv2_manual_match_byte_for_byte() {
    let (peer, network) = Peer::scripted(
        "> 602#2B 01 18 03 F0 20 00 00
         < 582#60 01 18 03 00 00 00 00
         > 602#40 01 18 03 00 00 00 00
         < 582#4B 01 18 03 F0 20 00 00",
    );
    let node = network.node(2).unwrap();
    node.download_as((0x1801, 3), 0x20F0_u16).unwrap();
    assert_eq!(node.upload_as::<u16>((0x1801, 3)), Ok(0x20F0));
    peer.assert_done();
}

#[test]
fn expedited_writes_state_their_size() {
    let (peer, network) = Peer::scripted(
        "> 601#2F 6060 00 FF000000
         < 581#60 6060 00 00000000
         > 601#27 0020 01 01020300
         < 581#60 0020 01 00000000
         > 601#23 7A60 00 FEFFFFFF
         < 581#60 7A60 00",
    );
    let node = drive(&network);
    node.write(MODE, -1).unwrap();
    node.download((0x2000, 1), &[1, 2, 3]).unwrap();
    node.write(TARGET, -2).unwrap();
    assert_eq!(node.download_count(), 3);
    peer.assert_done();
}

#[test]
fn a_string_goes_both_ways_in_segments_with_progress() {
    let (peer, network) = Peer::scripted(
        "> 601#21 0810 00 09000000
         < 581#60 0810 00 00000000
         > 601#00 41424344454647
         < 581#20 00000000000000
         > 601#1B 48490000000000
         < 581#30 00000000000000
         > 601#40 0810 00 00000000
         < 581#41 0810 00 09000000
         > 601#60 00000000000000
         < 581#00 41424344454647
         > 601#70 00000000000000
         < 581#1B 48490000000000",
    );
    let (node, mut steps) = (drive(&network), Vec::new());
    node.download_with_progress(NAME, b"ABCDEFGHI", |step| {
        steps.push((step.done, step.total))
    })
    .unwrap();
    assert_eq!(steps, [(7, Some(9)), (9, Some(9))]);
    assert_eq!(node.read(NAME).unwrap(), "ABCDEFGHI");
    peer.assert_done();
}

#[test]
fn an_empty_value_is_one_empty_segment() {
    let (peer, network) = Peer::scripted(
        "> 601#21 0810 00 00000000
         < 581#60 0810 00 00000000
         > 601#0F 00000000000000
         < 581#20 00000000000000",
    );
    drive(&network).write(NAME, "").unwrap();
    peer.assert_done();
}

#[test]
fn a_limit_is_enforced_before_sending_unless_ignored_on_purpose() {
    let (peer, network) = Peer::scripted("> 601#2F 0320 00 C9000000\n< 581#60 0320 00 00000000");
    let node = drive(&network);
    let message = node.write(CURRENT, 201).unwrap_err().to_string();
    assert!(
        message.starts_with("node 1: the write to Current (2003h:00) failed: 201 is out of range"),
        "{message}"
    );
    assert_eq!(node.download_count(), 0);
    node.write(CURRENT.ignoring_limits(), 201).unwrap();
    peer.assert_done();
}

#[test]
fn an_abort_is_put_into_words_and_not_answered() {
    let (peer, network) = Peer::scripted("> 601#40 4160 00 00000000\n< 581#80 4160 00 00000206");
    let error = drive(&network).read(STATUSWORD).unwrap_err();
    assert_eq!(error.abort_code(), Some(AbortCode::NO_OBJECT));
    assert_eq!(
        error.to_string(),
        "node 1: the read of Statusword (6041h:00) failed: the object does not exist (06020000h)"
    );
    peer.assert_done();
}

#[test]
fn a_short_value_may_be_padded_or_unsized() {
    assert_eq!(statusword("43 4160 00 37020000"), Ok(0x0237));
    assert_eq!(statusword("42 4160 00 3702AAAA"), Ok(0x0237));
    assert_eq!(statusword("4B 4160 00 3702"), Ok(0x0237));
    let (_, network) = Peer::scripted("> 601#40 6060 00 00000000\n< 581#43 6060 00 FDFFFFFF");
    assert_eq!(drive(&network).read(MODE), Ok(-3));
}

#[test]
fn a_value_of_another_size_is_an_error() {
    for (reply, got) in [
        ("4F 4160 00 37000000", 1),
        ("43 4160 00 37020100", 4),
        ("42 4160 00 37", 1),
    ] {
        let wrong = ValueError::WrongSize { expected: 2, got };
        assert!(
            matches!(statusword(reply), Err(Error::Value { cause, .. }) if cause == wrong),
            "{reply}"
        );
    }
    assert_eq!(cause(statusword("4B 4160 00 37")), SdoError::ShortFrame);
}

#[test]
fn an_untyped_read_says_when_the_size_was_missing() {
    let (_, network) = Peer::scripted(
        "> 601#40 4160 00 00000000
         < 581#42 4160 00 3702AAAA
         > 601#40 0810 00 00000000
         < 581#40 0810 00 00000000
         > 601#60 00000000000000
         < 581#05 41424344450000",
    );
    let node = drive(&network);
    let uploaded = node.upload_with_progress(STATUSWORD, |_| {}).unwrap();
    assert_eq!(
        (uploaded.data, uploaded.exact),
        (vec![0x37, 0x02, 0xAA, 0xAA], false)
    );
    assert_eq!(node.read_into(NAME, &mut [0; 5]), Ok("ABCDE"));
}

#[test]
fn only_the_reply_to_the_request_counts() {
    let (peer, network) = Peer::scripted(
        "> 601#40 4160 00 00000000
         < 581#4B 4060 00 11110000
         < 581#4B 4160 01 22220000
         < 581#60 4160 00 00000000
         < 581#80 4060 00 00000206
         < 582#4B 4160 00 33330000
         < 00000581#4B 4160 00 44440000
         < 581#R8
         < 581#
         < 581#00 55555555555555
         <9 581#4B 4160 00 37020000",
    );
    assert_eq!(drive(&network).read(STATUSWORD), Ok(0x0237));
    peer.assert_done();
}

#[test]
fn a_write_that_times_out_is_aborted_and_never_resent() {
    let (peer, network) = Peer::scripted("");
    let error = drive(&network)
        .with_timeout(ms(30))
        .write(TARGET, 5)
        .unwrap_err();
    assert!(
        error.to_string().starts_with(
            "node 1 did not answer the write to Target position (607Ah:00) within 30ms"
        )
    );
    network.sleep(ms(5000));
    assert_eq!(
        peer.timeline(),
        ["0 601#237A600005000000", "30 601#807A600000000405"]
    );
}

#[test]
fn a_late_reply_does_not_answer_the_next_request_for_the_same_entry() {
    let (peer, network) = Peer::scripted(
        "> 601#40 4160 00 00000000
         <35 581#4B 4160 00 11110000
         > 601#80 4160 00 00000405
         > 601#40 0010 00 00000000
         <6 581#43 0010 00 92010200
         > 601#40 4160 00 00000000
         < 581#4B 4160 00 22220000
         > 601#40 4160 00 00000000
         < 581#4B 4160 00 33330000",
    );
    let node = drive(&network).with_timeout(ms(30));
    assert!(matches!(node.read(STATUSWORD), Err(Error::NoReply { .. })));
    assert_eq!(node.read(STATUSWORD), Ok(0x2222));
    assert_eq!(node.read(STATUSWORD), Ok(0x3333));
    peer.assert_done();
}

#[test]
fn a_late_reply_to_an_earlier_probe_proves_nothing() {
    let (peer, network) = Peer::scripted(
        "> 601#40 0010 00 00000000
         <65 581#43 0010 00 92010200
         > 601#80 0010 00 00000405
         > 601#40 4160 00 00000000
         <40 581#4B 4160 00 11110000
         > 601#80 4160 00 00000405
         > 601#40 0110 00 00000000
         <11 581#4F 0110 00 00000000
         > 601#40 4160 00 00000000
         < 581#4B 4160 00 22220000",
    );
    let node = drive(&network).with_timeout(ms(30));
    assert!(node.upload((0x1000, 0)).is_err() && node.read(STATUSWORD).is_err());
    assert_eq!(node.read(STATUSWORD), Ok(0x2222));
    peer.assert_done();
}

#[test]
fn a_wrong_toggle_aborts_in_either_direction() {
    let (peer, network) = Peer::scripted(
        "> 601#40 0810 00 00000000
         < 581#41 0810 00 09000000
         > 601#60 00000000000000
         < 581#10 41424344454647
         > 601#80 0810 00 00000305
         > 601#21 0020 00 08000000
         < 581#60 0020 00 00000000
         > 601#00 01010101010101
         < 581#30 00000000000000
         > 601#80 0020 00 00000305",
    );
    let node = drive(&network);
    assert_eq!(cause(node.read(NAME)), SdoError::Toggle);
    assert_eq!(cause(node.download((0x2000, 0), &[1; 8])), SdoError::Toggle);
    peer.assert_done();
}

#[test]
fn fewer_bytes_than_announced_is_an_error() {
    let (peer, network) = Peer::scripted(
        "> 601#40 0810 00 00000000
         < 581#41 0810 00 09000000
         > 601#60 00000000000000
         < 581#01 41424344454647
         > 601#80 0810 00 10000706",
    );
    assert_eq!(
        cause(drive(&network).read(NAME)),
        SdoError::SizeMismatch {
            announced: 9,
            received: 7
        }
    );
    peer.assert_done();
}

#[test]
fn the_cap_holds_whether_or_not_the_size_is_announced() {
    let (peer, network) = Peer::scripted(
        "> 601#40 0020 00 00000000
         < 581#41 0020 00 FFFFFFFF
         > 601#80 0020 00 05000405
         > 601#40 0120 00 00000000
         < 581#40 0120 00 00000000
         > 601#60 00000000000000
         < 581#00 01020304050607
         > 601#70 00000000000000
         < 581#10 01020304050607
         > 601#80 0120 00 05000405",
    );
    let node = drive(&network);
    assert_eq!(
        cause(node.upload((0x2000, 0))),
        SdoError::TooLarge { limit: 1 << 20 }
    );
    assert_eq!(
        cause(node.with_upload_limit(10).upload((0x2001, 0))),
        SdoError::TooLarge { limit: 10 }
    );
    peer.assert_done();
}

#[test]
fn a_write_that_restarts_the_node_has_still_succeeded() {
    let (_, network) =
        Peer::scripted("> 601#2F 6060 00 01000000\n< 581#60 6060 00 00000000\n< 701#00");
    assert_eq!(drive(&network).write(MODE, 1), Ok(()));
}

#[test]
fn an_upload_that_the_server_begins_anew_is_not_stitched_together() {
    let (peer, network) = Peer::scripted(
        "> 601#40 0810 00 00000000
         < 581#40 0810 00 00000000
         > 601#60 00000000000000
         < 581#00 41424344454647
         > 601#70 00000000000000
         < 581#40 0810 00 00000000
         > 601#80 0810 00 00000008",
    );
    assert_eq!(cause(drive(&network).read(NAME)), SdoError::Restarted);
    peer.assert_done();
}
