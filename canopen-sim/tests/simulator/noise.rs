//! Seeded random traffic, after which every node must still answer.

use std::sync::Arc;

use canopen_codegen::Description;
use canopen_runtime::{CanId, Frame};
use canopen_sim::DeviceSource;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::rig::{DRIVE, MODULE, Rig, frame};

struct Noise(TestRng);

impl Noise {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.next_u32() as usize % choices.len()]
    }

    /// Mostly the numbers at which arithmetic goes wrong.
    fn number(&mut self) -> i64 {
        let any = self.0.next_u32().into();
        let edges = [0, 1, -1, 0x7FFF_FFFF, -0x8000_0000, 0x7FFF, 0xFF];
        let edge = self.pick(&edges);
        self.pick(&[edge, edge, any, any % 12, any % 40, any % 100_000])
    }
}

/// Sends `count` frames: valid requests with wild values, so that they get deep, and junk.
pub fn batter(description: &Arc<Description>, seed: u8, count: usize) {
    let rig = Rig::new(description);
    let mut noise = Noise(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]));
    let all: Vec<_> = description.entries().collect();
    let mut standard = all.clone();
    standard.retain(|entry| !matches!(entry.address.index, 0x2000..0x6000));
    let write = |index: u16, sub: u8, value: i64| {
        let ([low, high], [a, b, c, d, ..]) = (index.to_le_bytes(), value.to_le_bytes());
        let id = 0x600 + u16::from(rig.node.id());
        Frame::standard(id, &[0x22, low, high, sub, a, b, c, d])
    };
    for _ in 0..count {
        let (id, bytes) = (u16::from(rig.node.id()), noise.0.next_u64().to_le_bytes());
        let sent = match noise.0.next_u32() % 20 {
            kind @ 0..8 if !standard.is_empty() => {
                let at = noise.pick(if kind == 0 { &all } else { &standard }).address;
                write(at.index, at.sub, noise.number())
            }
            8..12 => {
                let words = [6, 15, 15, 15, 31, 31, 0x3F, 0x5F, 0x10F, 0x0B, 0x80];
                write(0x6040, 0, noise.pick(&words))
            }
            12 => write(0x6060, 0, noise.number() % 11),
            13 => Frame::standard(0, &[noise.pick(&[1, 1, 1, 1, 1, 1, 2, 0x80, 0x82]), 0]),
            14 => Frame::remote(
                CanId::standard(noise.pick(&[0x180, 0x700]) + id).unwrap(),
                1,
            ),
            15 if !all.is_empty() => {
                let at = noise.pick(&all).address;
                let [low, high] = at.index.to_le_bytes();
                let command = noise.pick(&[0x20, 0x40, 0xA4, 0xC4]);
                Frame::standard(0x600 + id, &[command, low, high, at.sub, 3, 0, 0, 0])
            }
            _ => {
                let pdo = noise.pick(&[0x200, 0x300, 0x400, 0x500]) + id;
                let to = noise.pick(&[0x80, pdo, 0x600 + id, 0x600 + id, 0x7E5, 0x77F]);
                Frame::standard(to, &bytes[..noise.pick(&[0, 1, 3, 8, 8, 8, 8])])
            }
        };
        rig.port.send(sent.unwrap());
        rig.hear(noise.pick(&[0, 1, 2, 3]));
        for axis in rig.node.axes() {
            assert!(axis.velocity().is_finite() && axis.distance_travelled().is_finite());
        }
    }
    rig.node.reboot();
    rig.wait(1);
    let id = u16::from(rig.node.id());
    let refusal = frame(&format!("{:03X}#80 0000 00 00000206", 0x580 + id));
    let replies = rig.send(&format!("{:03X}#40 0000 00 00000000", 0x600 + id));
    assert!(
        replies.contains(&refusal),
        "{}, seed {seed}",
        description.name
    );
}

#[test]
fn random_frames_never_panic() {
    let bundled = ["zimmer-acs40", "tmcm-1240", "isv2-can", "esimot"];
    let bundled = bundled.map(|name| DeviceSource::from(name).load().unwrap());
    for description in bundled.iter().chain([&*MODULE, &*DRIVE]) {
        for seed in 0..8 {
            batter(description, seed, 1500);
        }
    }
}
