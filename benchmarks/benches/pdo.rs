//! Derived PDO layouts beside the same packing written by hand.

use std::hint::black_box;

use canopen_devices::tmcm_1240;
use canopen_runtime::cia402::{Controlword, Statusword};
use canopen_runtime::{Rpdo, Tpdo};
use criterion::Criterion;

/// Each measurement goes through this many different values.
const BATCH: i32 = 1024;

#[derive(Rpdo)]
#[pdo(device = tmcm_1240::Device)]
struct Command {
    #[pdo(tmcm_1240::CONTROLWORD)]
    control: Controlword,
    #[pdo(tmcm_1240::TARGET_POSITION)]
    target: i32,
}

#[derive(Debug, PartialEq, Tpdo)]
#[pdo(device = tmcm_1240::Device)]
struct Feedback {
    #[pdo(tmcm_1240::STATUSWORD)]
    status: Statusword,
    #[pdo(tmcm_1240::POSITION_ACTUAL_VALUE)]
    position: i32,
}

fn pack_by_hand(command: &Command) -> [u8; 6] {
    let mut bytes = [0; 6];
    bytes[..2].copy_from_slice(&command.control.to_raw().to_le_bytes());
    bytes[2..].copy_from_slice(&command.target.to_le_bytes());
    bytes
}

fn unpack_by_hand(bytes: &[u8]) -> Option<Feedback> {
    let &[a, b, c, d, e, f] = bytes.first_chunk()?;
    Some(Feedback {
        status: Statusword::from_raw(u16::from_le_bytes([a, b])),
        position: i32::from_le_bytes([c, d, e, f]),
    })
}

/// Both sides hand the same bytes to the caller, as a send would.
fn consume(bytes: &[u8]) {
    black_box(bytes);
}

fn main() {
    let commands: Vec<_> = (0..BATCH)
        .map(|n| Command {
            control: Controlword::from_raw(n as u16),
            target: n * -77_777,
        })
        .collect();
    let frames: Vec<_> = commands.iter().map(pack_by_hand).collect();
    for (command, frame) in commands.iter().zip(&frames) {
        assert!(command.pack().is_ok_and(|packed| *packed == *frame));
        assert_eq!(Feedback::unpack(frame).ok(), unpack_by_hand(frame));
    }

    let mut criterion = Criterion::default().configure_from_args();
    let mut measure = |name: &str, batch: &dyn Fn()| {
        criterion.bench_function(name, |bencher| bencher.iter(batch));
    };
    measure("pack_derived", &|| {
        for command in &commands {
            if let Ok(packed) = black_box(command).pack() {
                consume(&packed);
            }
        }
    });
    measure("pack_by_hand", &|| {
        for command in &commands {
            consume(&pack_by_hand(black_box(command)));
        }
    });
    measure("unpack_derived", &|| {
        for frame in &frames {
            black_box(Feedback::unpack(black_box(&frame[..])).ok());
        }
    });
    measure("unpack_by_hand", &|| {
        for frame in &frames {
            black_box(unpack_by_hand(black_box(&frame[..])));
        }
    });
}
