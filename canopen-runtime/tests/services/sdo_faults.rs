//! Whatever the bus does to frames, a transfer ends in the right value or an error.

use std::sync::{Arc, Mutex};

use canopen_runtime::{Frame, Instant, Network};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::peer::{Peer, ms};
use crate::server::Server;

const ENTRY: (u16, u8) = (0x2000, 0);
const TIMEOUT: u64 = 20;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fate {
    Pass,
    Drop,
    Duplicate,
    Delay(u64),
}

fn fates() -> impl Strategy<Value = Vec<Fate>> {
    let fate = |passes| {
        prop_oneof![
            passes => Just(Fate::Pass),
            1 => Just(Fate::Drop),
            1 => Just(Fate::Duplicate),
            1 => (1..5 * TIMEOUT).prop_map(Fate::Delay),
        ]
    };
    prop_oneof![vec(fate(6), 0..60), vec(fate(60), 0..300)]
}

/// Each frame in either direction meets the next of `fates`. As on CAN, none overtakes another.
fn disturbed(server: Server, fates: Vec<Fate>) -> (Arc<Mutex<Server>>, Network) {
    let server = Arc::new(Mutex::new(server));
    let (shared, mut fates, mut free) = (Arc::clone(&server), fates.into_iter(), Instant::ZERO);
    let (_, network) = Peer::answering(move |request, now| {
        let mut carry = |frame: &Frame| {
            let (copies, delay) = match fates.next().unwrap_or(Fate::Pass) {
                Fate::Pass => (1, 0),
                Fate::Drop => (0, 0),
                Fate::Duplicate => (2, 0),
                Fate::Delay(delay) => (1, delay),
            };
            free = free.max(now) + ms(delay) + ms(1) / 8;
            vec![(free - now, *frame); copies]
        };
        let requests = carry(request).into_iter();
        let replies: Vec<_> = requests
            .flat_map(|(_, request)| shared.lock().unwrap().answer(1, &request))
            .collect();
        replies.iter().flat_map(carry).collect()
    });
    (server, network.with_timeout(ms(TIMEOUT)))
}

fn server(data: &[u8], (crc, omits_size, block_size): (bool, bool, u8)) -> Server {
    let mut server = Server::with(&[(0x1000, 0, &[0x92, 1, 0, 0]), (ENTRY.0, ENTRY.1, data)]);
    (server.crc, server.omits_size, server.block_size) = (crc, omits_size, block_size);
    server
}

/// Without a checksum, a doubled frame and a lost one can cancel out in a block download: both
/// sides then see just what they would of a sound one. There, only the first of the two kinds stays.
fn detectable(mut fates: Vec<Fate>, unchecked_blocks: bool) -> Vec<Fate> {
    let mut first = None;
    fates.retain(|fate| match fate {
        Fate::Drop | Fate::Duplicate if unchecked_blocks => first.get_or_insert(*fate) == fate,
        _ => true,
    });
    fates
}

fn habits() -> impl Strategy<Value = (bool, bool, u8)> {
    (
        any::<bool>(),
        any::<bool>(),
        prop_oneof![1..5_u8, Just(127)],
    )
}

fn data() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![4 => vec(any::<u8>(), 0..40), 1 => vec(any::<u8>(), 880..1000), 1 => vec(Just(0), 0..40)]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(301),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn on_a_sound_bus_every_transfer_succeeds(data in data(), habits in habits(), block: bool) {
        let (server, network) = disturbed(server(b"old", habits), Vec::new());
        let node = network.node(1)?.with_block_transfer(block);
        node.download(ENTRY, &data)?;
        prop_assert_eq!(&server.lock().unwrap().entries[&ENTRY], &data);
        prop_assert_eq!(node.upload(ENTRY)?, data);
    }

    #[test]
    fn an_upload_is_right_or_fails(data in data(), habits in habits(), block: bool, fates in fates()) {
        let attempts = fates.len() + 30;
        let (_, network) = disturbed(server(&data, habits), fates);
        let node = network.node(1)?.with_block_transfer(block);
        let first_success = (0..attempts).find_map(|_| node.upload(ENTRY).ok());
        prop_assert_eq!(first_success, Some(data));
    }

    #[test]
    fn a_download_is_whole_or_absent(data in data(), habits in habits(), block: bool, fates in fates()) {
        let fates = detectable(fates, block && !habits.0);
        let duplicates = fates.iter().any(|fate| matches!(fate, Fate::Duplicate));
        let (server, network) = disturbed(server(b"old", habits), fates);
        let written = network.node(1)?.with_block_transfer(block).download(ENTRY, &data);
        network.sleep(ms(1000));
        let server = server.lock().unwrap();
        let stored = &server.entries[&ENTRY];
        prop_assert!(*stored == data || written.is_err() && stored == b"old", "{written:?}, {stored:?}");
        prop_assert!(server.completed_writes <= 1 || duplicates);
    }

    /// The one thing that SDO cannot tell is a copy of the last reply, so none is made here.
    #[test]
    fn a_read_never_gives_an_earlier_value(mut fates in fates(), others in vec(0..24_u16, 40)) {
        fates.retain(|fate| !matches!(fate, Fate::Duplicate));
        let (server, network) = disturbed(server(&[0], (false, false, 1)), fates);
        let node = network.node(1)?;
        for (value, other) in (1..).zip(others) {
            server.lock().unwrap().entries.insert(ENTRY, vec![value]);
            let _ = match other {
                0..6 => node.upload((0x1000 + other % 2, 0)),
                6..18 => node.upload((0x3000 + other, 0)),
                _ => Ok(Vec::new()),
            };
            prop_assert_eq!(node.upload_as::<u8>(ENTRY).unwrap_or(value), value);
        }
    }

    #[test]
    fn no_frames_make_a_transfer_panic_or_hang(
        frames in vec((prop_oneof![6 => Just(0x581), 1 => 0..0x800_u16], vec(any::<u8>(), 0..=8), any::<bool>()), 0..40),
        block: bool,
    ) {
        let mut frames = frames.into_iter().map(|(id, mut data, addressed)| {
            if let (true, Some(address)) = (addressed, data.get_mut(1..4)) {
                address.copy_from_slice(&[0x00, 0x20, 0x00]);
            }
            (ms(1), Frame::standard(id, &data).unwrap())
        });
        let (_, network) = Peer::answering(move |_, _| frames.by_ref().take(5).collect());
        let node = network.node(1)?.with_block_transfer(block).with_upload_limit(20);
        prop_assert!(node.upload(ENTRY).unwrap_or_default().len() <= 20);
        let _ = node.download(ENTRY, &[7; 20]);
        prop_assert!(network.now().since_start() < ms(60_000));
    }
}

#[test]
fn the_late_reply_to_a_fall_back_from_blocks_is_not_taken_for_the_next() {
    let mut fates = vec![Fate::Pass; 32];
    for lost in [2, 4, 20, 31] {
        fates[lost] = Fate::Drop;
    }
    for (late, delay) in [(8, 80), (12, 60), (16, 59), (24, 20)] {
        fates[late] = Fate::Delay(delay);
    }
    let (_, network) = disturbed(server(b"12345678", (false, true, 1)), fates);
    let node = network.node(1).unwrap().with_block_transfer(true);
    let first_success = (0..30).find_map(|_| node.upload(ENTRY).ok());
    assert_eq!(first_success.unwrap(), b"12345678");
}
