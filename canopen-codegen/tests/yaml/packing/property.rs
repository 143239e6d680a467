//! Any packing keeps the device's rules, and tells the true place of each signal.

use std::collections::BTreeSet;

use canopen_codegen::model::{Address, LayoutField};
use canopen_core::machine::NodePlan;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::Rig;

/// A device with the same number of PDOs each way, and a signal in each of its entries.
#[derive(Clone, Debug)]
struct Case {
    /// The room in each mapping. With 0 it is fixed, to the entry of the same number.
    pdos: Vec<u8>,
    most: u8,
    granularity: u8,
    types: &'static [u8],
    /// The width of each entry, and a bit if the signal is only that.
    entries: Vec<(u8, Option<u8>)>,
}

fn cases() -> impl Strategy<Value = Case> {
    let entry = (
        select(&[1_u8, 8, 8, 16, 16, 24, 32, 64][..]),
        any::<Option<u8>>(),
    );
    let entry =
        entry.prop_map(|(width, bit)| (width, bit.filter(|_| width > 1).map(|bit| bit % width)));
    let types = select(vec![&[1_u8, 255][..], &[0, 254], &[4]]);
    (
        vec(0..=8_u8, 1..=6),
        1..=8_u8,
        select(&[1_u8, 8][..]),
        types,
        vec(entry, 1..=7),
    )
        .prop_map(|(pdos, most, granularity, types, entries)| Case {
            pdos,
            most,
            granularity,
            types,
            entries,
        })
}

/// The first index of the communication records and of the entries, and the keys, for each way.
const WAYS: [(usize, usize, &str, &str); 2] = [
    (0x1400, 0x2000, "outputs", "rw, pdo: rpdo"),
    (0x1800, 0x3000, "inputs", "ro, pdo: tpdo"),
];

impl Case {
    fn fixed(&self, pdo: usize) -> Option<usize> {
        (self.pdos[pdo] == 0).then_some(pdo % self.entries.len())
    }

    fn bits(&self, entry: usize) -> u8 {
        self.entries[entry].0.max(self.granularity)
    }

    /// The device, and the keys of a node.
    fn files(&self) -> (String, String) {
        let Self {
            most,
            granularity,
            types,
            ..
        } = self;
        let rules = format!(
            "max_entries: {most}, granularity: {granularity}, transmission_types: {types:?}"
        );
        let mut device = format!("version: 1\ncommunication: {{pdo: {{{rules}}}}}\nstandard:\n");
        let (mut objects, mut keys) = (String::from("objects:\n"), String::new());
        for (records, first, section, access) in WAYS {
            for (pdo, room) in self.pdos.iter().enumerate() {
                let mapping = match self.fixed(pdo) {
                    Some(entry) => format!(
                        "subs: [1], entries: {{0..1: {{access: ro}}}}, maps: [{:#X}]",
                        first + entry
                    ),
                    None => format!("subs: [1..{room}]"),
                };
                device += &format!("  {:#X}: {{subs: [1, 2, 3, 5]}}\n", records + pdo);
                device += &format!("  {:#X}: {{{mapping}}}\n", records + 0x200 + pdo);
            }
            keys += &format!("{section}:\n");
            for (index, &(width, bit)) in (first..).zip(&self.entries) {
                let kind = if width == 1 {
                    "bool".into()
                } else {
                    format!("u{width}")
                };
                objects +=
                    &format!("  {index:#X}: {{name: E{index}, type: {kind}, access: {access}}}\n");
                let part = bit.map(|bit| format!(", bit: {bit}")).unwrap_or_default();
                keys += &format!("  s{index}: {{entry: {index:#X}{part}}}\n");
            }
        }
        (device + &objects, keys)
    }

    /// The fewest frames that hold the entries from `next` on, by trying every way.
    fn fewest(&self, next: usize, used: &mut [(u8, u8)]) -> Option<usize> {
        if next == self.entries.len() {
            return Some(used.iter().filter(|(entries, _)| *entries > 0).count());
        }
        let tries = (0..self.pdos.len()).filter_map(|pdo| {
            let before = used[pdo];
            let (entries, bits) = (before.0 + 1, before.1 + self.bits(next));
            let has_room = entries <= self.pdos[pdo].min(self.most) && bits <= 64;
            (has_room || self.fixed(pdo) == Some(next)).then_some(())?;
            used[pdo] = (entries, bits);
            let fewest = self.fewest(next + 1, used);
            used[pdo] = before;
            fewest
        });
        tries.min()
    }

    fn check(&self, node: &NodePlan, frames: usize) {
        let fields = |pdo: usize| {
            node.pdos[pdo]
                .mapping
                .unwrap()
                .iter()
                .map(|&raw| LayoutField::from_mapping(raw))
        };
        let on = || node.pdos.iter().enumerate().filter(|(_, pdo)| pdo.enabled);
        assert_eq!(on().count(), 2 * frames);
        for (at, pdo) in on() {
            let own = usize::from(pdo.number) - 1;
            let entry = |field: LayoutField| usize::from(field.address.index & 0xFFF);
            match self.fixed(own) {
                Some(fixed) => assert_eq!(fields(at).map(entry).collect::<Vec<_>>(), [fixed]),
                None => assert!(fields(at).count() <= self.pdos[own].min(self.most).into()),
            }
            assert!(fields(at).all(|it| it.bits == self.bits(entry(it))
                && (it.address.index >= 0x3000) == pdo.transmits));
            assert!(fields(at).map(|it| u32::from(it.bits)).sum::<u32>() <= 64);
            assert!(self.types.contains(&pdo.transmission.unwrap()));
            assert_eq!(
                pdo.max_age.is_some(),
                pdo.transmits && pdo.transmission != Some(1)
            );
        }
        let outputs = node.outputs.iter().map(|output| &output.signal);
        let stated = (0x2000..)
            .zip(&self.entries)
            .chain((0x3000..).zip(&self.entries));
        assert_eq!(
            node.outputs.len() + node.inputs.len(),
            2 * self.entries.len()
        );
        for (signal, (index, &(width, bit))) in outputs.chain(node.inputs).zip(stated) {
            // Each bit of the frame, as the entry and the bit of it.
            let frame: Vec<_> = fields(signal.pdo)
                .flat_map(|it| (0..it.bits).map(move |bit| (it.address, bit)))
                .collect();
            let bits = bit.map_or(0..width, |bit| bit..bit + 1);
            let expected: Vec<_> = bits.map(|bit| (Address::new(index, 0), bit)).collect();
            assert_eq!(frame[signal.shift.into()..][..signal.bits.into()], expected);
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 80, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_packing_is_right_and_has_the_fewest_frames(case in cases()) {
        let (device, keys) = case.files();
        let rig = Rig::of(&device).bus("bit_rate: 1000, cycle: 20ms");
        let fewest = case.fewest(0, &mut vec![(0, 0); case.pdos.len()]);
        match (rig.try_load(&format!("{keys}---\n{keys}")), fewest) {
            (Ok(machine), Some(frames)) => {
                machine.plan().nodes.iter().for_each(|node| case.check(node, frames));
                let ids: BTreeSet<_> = machine.pdos().iter().filter_map(|pdo| pdo.can_id).collect();
                prop_assert_eq!(ids.len(), 4 * frames);
                prop_assert!(ids.iter().all(|id| (0x181..=0x580).contains(id)));
            }
            (Err(error), None) => {
                let mut codes = error.diagnostics().iter().map(|found| found.code());
                prop_assert!(codes.any(|code| code == "unmappable-signal"), "{}", error);
            }
            (loaded, fewest) => panic!("{:?}, though {fewest:?} frames do", loaded.err()),
        }
    }
}
