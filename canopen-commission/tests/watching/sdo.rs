//! SDO transfers, whole and with frames lost.

use std::time::Duration;

use canopen_commission::monitor::Monitor;

use crate::{drive, last, messages, monitor, texts};

const SEGMENTED_READ: &str = "601#4001200000000000 581#4101200010000000 \
    601#6000000000000000 581#0061626364656667 601#7000000000000000 581#1068696A6B6C6D6E \
    601#6000000000000000 581#0B6F700000000000";
const SEGMENTED_WRITE: &str = "601#2101200009000000 581#6001200000000000 \
    601#0031323334353637 581#2000000000000000 601#1B38390000000000 581#3000000000000000";
/// 31C3h is the checksum that CiA 301 gives for `123456789`.
const BLOCK_WRITE: &str = "601#C601200009000000 581#A40120007F000000 601#0131323334353637 \
    601#8238390000000000 581#A2027F0000000000 601#D5C3310000000000 581#A100000000000000";
const BLOCK_READ: &str = "601#A40120007F000000 581#C601200009000000 601#A300000000000000 \
    581#0131323334353637 581#8238390000000000 601#A2027F0000000000 581#D5C3310000000000 \
    601#A100000000000000";

#[test]
fn a_transfer_is_one_message_with_its_name_and_value() {
    for (frames, text) in [
        (
            "601#2B002000FA000000 581#6000200000000000",
            "write 2000h:00 Level = 250 (25 %)",
        ),
        (
            "601#4064600000000000 581#43646000FEFFFFFF",
            "read 6064h:00 Position actual value = -2",
        ),
        (
            "601#4000200000000000 581#42002000FA00EEEE",
            "read 2000h:00 Level = 250 (25 %)",
        ),
        (
            "601#4000200000000000 581#43002000FA000100",
            "read 2000h:00 Level = [FA 00 01 00], which is no u16",
        ),
        (
            "601#4000300000000000 581#4B00300001020000",
            "read 3000h:00 = [01 02]",
        ),
        (
            "601#403F600000000000 581#4B3F600001FF0000",
            "read 603Fh:00 Error code = 0xFF01 (FF01h: Stall)",
        ),
        (
            "602#4017100000000000 582#4B17100064000000",
            "read 1017h:00 Producer heartbeat time = 100 ms",
        ),
        (
            "602#23161001E8037F00 582#6016100100000000",
            "write 1016h:01 Consumer heartbeat time 1 = 0x007F03E8 (node 127, 1000 ms)",
        ),
        (SEGMENTED_READ, "read 2001h:00 Note = \"abcdefghijklmnop\""),
        (SEGMENTED_WRITE, "write 2001h:00 Note = \"123456789\""),
        (BLOCK_WRITE, "write 2001h:00 Note = \"123456789\""),
        (BLOCK_READ, "read 2001h:00 Note = \"123456789\""),
    ] {
        assert_eq!(texts(frames), [text]);
    }
}

#[test]
fn a_lost_frame_never_gives_a_wrong_value() {
    for frames in [SEGMENTED_READ, SEGMENTED_WRITE, BLOCK_WRITE, BLOCK_READ] {
        let drive = drive();
        let right = messages(&mut monitor(&drive), frames).remove(0).fields;
        let frames: Vec<_> = frames.split_whitespace().collect();
        for lost in 0..frames.len() {
            let mut rest = frames.clone();
            rest.remove(lost);
            let mut monitor = monitor(&drive);
            for message in messages(&mut monitor, &rest.join(" ")) {
                assert!(
                    message.fields.is_empty() || message.fields == right,
                    "{rest:?}"
                );
            }
            let next = messages(
                &mut monitor,
                &"601#4000200000000000 581#4B00200001000000 ".repeat(2),
            );
            assert_eq!(next.last().unwrap().text, "read 2000h:00 Level = 1 (0.1 %)");
        }
    }
}

#[test]
fn a_repeated_block_counts_once_and_a_bad_checksum_gives_no_value() {
    let repeated = "581#A2017F0000000000 601#8138390000000000 581#A2017F0000000000";
    let frames = BLOCK_WRITE.replace("581#A2027F0000000000", repeated);
    assert_eq!(texts(&frames), ["write 2001h:00 Note = \"123456789\""]);
    assert!(last(&BLOCK_READ.replace("C331", "C332")).contains("not all of its data"));
}

#[test]
fn aborts_tell_who_and_why() {
    assert_eq!(
        texts("601#2B00200001000000 581#8000200002000106"),
        ["write 2000h:00 Level = 1 (0.1 %) refused: the object is read-only (06010002h)"]
    );
    assert_eq!(
        texts("601#4000200000000000 601#8000200000000405"),
        ["read 2000h:00 Level given up by the client: the transfer timed out (05040000h)"]
    );
}

#[test]
fn silence_is_reported_once_and_a_late_reply_still_counts() {
    let mut monitor = Monitor::new();
    assert_eq!(messages(&mut monitor, "605#4017100000000000"), []);
    assert_eq!(monitor.overdue(Duration::from_millis(900)), []);
    let overdue = monitor.overdue(Duration::from_secs(2));
    assert_eq!(
        overdue[0].text,
        "read 1017h:00 Producer heartbeat time: no reply"
    );
    assert_eq!(monitor.overdue(Duration::MAX), []);
    assert_eq!(
        messages(&mut monitor, "585#4B17100064000000")[0].fields[0].text,
        "100 ms"
    );
}

#[test]
fn text_from_a_device_holds_no_escape() {
    assert_eq!(
        last("601#4001200000000000 581#430120001B5B324A"),
        "read 2001h:00 Note = \"\u{FFFD}[2J\""
    );
}
