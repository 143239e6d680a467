//! PDOs, and which mapping they are decoded with.

use canopen_commission::monitor::{MappingSource, Monitor};
use canopen_runtime::typed::Mapping;
use canopen_runtime::{PdoId, Transmission};
use canopen_sim::Simulator;

use crate::{drive, last, messages, monitor};

const FRAME: &str = "181#2700FEFFFFFF";
const BY_DEFAULT: &str = "Statusword = 0x0027 (Operation Enabled), Position actual value = -2";
const UNKNOWN: &str = "[27 00 FE FF FF FF] (mapping unknown)";
/// The second entry of TPDO 1 becomes 606Ch.
const REMAP: &str = "601#23001A0220006C60";
const CONFIRMED: &str = "581#60001A0200000000";
const REMAPPED: &str = "Statusword = 0x0027 (Operation Enabled), Velocity actual value = -2";

fn after(frames: &[&str]) -> String {
    last(&format!("{} {FRAME}", frames.join(" ")))
}

#[test]
fn the_description_gives_the_first_mapping() {
    let message = messages(&mut monitor(&drive()), FRAME).remove(0);
    assert_eq!(
        (&*message.text, message.mapping),
        (BY_DEFAULT, Some(MappingSource::Description))
    );
    assert_eq!(last("182#2700FEFFFFFF"), UNKNOWN);
}

#[test]
fn a_remapping_counts_once_it_is_confirmed() {
    assert_eq!(after(&[REMAP, CONFIRMED]), REMAPPED);
    assert_eq!(after(&[REMAP, "581#80001A0241000406"]), BY_DEFAULT);
    assert_eq!(after(&[REMAP]), UNKNOWN);
    assert_eq!(after(&[CONFIRMED]), UNKNOWN);
    assert_eq!(after(&[REMAP, "601#80001A0200000405"]), UNKNOWN);
}

#[test]
fn a_restart_undoes_a_remapping_unless_it_may_be_stored() {
    let store = "601#2310100173617665 581#6010100100000000";
    assert_eq!(after(&[REMAP, CONFIRMED, "701#00"]), BY_DEFAULT);
    assert_eq!(after(&[REMAP, CONFIRMED, "000#8200"]), BY_DEFAULT);
    assert_eq!(after(&[REMAP, CONFIRMED, "702#00"]), REMAPPED);
    assert_eq!(after(&[REMAP, CONFIRMED, store]), REMAPPED);
    assert_eq!(after(&[REMAP, CONFIRMED, store, "701#00"]), UNKNOWN);
    assert_eq!(after(&[store, "701#00"]), BY_DEFAULT);
}

#[test]
fn a_description_that_is_contradicted_is_not_used_again() {
    assert_eq!(
        after(&["601#40001A0200000000 581#43001A0220006C60"]),
        UNKNOWN
    );
    assert_eq!(
        after(&["601#40001A0200000000 581#43001A0220006460"]),
        BY_DEFAULT
    );
    assert_eq!(
        last("181#2700"),
        "[27 00] does not fit the mapping of 6 bytes"
    );
    assert_eq!(after(&["181#2700"]), UNKNOWN);
    assert_eq!(after(&["181#2700FEFFFFFF0000", "701#00"]), UNKNOWN);
}

#[test]
fn a_pdo_follows_its_identifier() {
    let moved = "601#23001801A2030000 581#6000180100000000";
    assert_eq!(after(&[moved]), UNKNOWN);
    let message = messages(&mut monitor(&drive()), &format!("{moved} 3A2#2700FEFFFFFF")).remove(1);
    assert_eq!(
        (&*message.text, message.node.unwrap().get()),
        (BY_DEFAULT, 1)
    );
}

#[test]
fn padding_is_skipped_and_a_narrow_field_keeps_its_sign() {
    let remap =
        "601#23001A0104000100 581#60001A0100000000 601#23001A020C006460 581#60001A0200000000";
    assert_eq!(
        last(&format!("{remap} 181#D5FF")),
        "Position actual value = -3"
    );
}

#[test]
fn what_a_master_sets_up_is_followed_and_can_be_read_later() {
    let sim: Simulator = "tmcm-1240@1".parse().unwrap();
    let description = sim.node(1).unwrap().description();
    let network = sim.network();
    let node = network
        .node(1)
        .unwrap()
        .with_info(canopen_commission::device_info(&description));
    let tap = network.tap().unwrap();
    let mapping = [Mapping::new(0x6064, 0, 32), Mapping::new(0x6061, 0, 8)];
    node.configure_pdo(PdoId::Transmit(2), &mapping, Transmission::from_raw(1))
        .unwrap();

    let mut watching = monitor(&description);
    while let Some(sample) = tap.try_next() {
        watching.decode(sample.arrived.since_start(), sample.value.frame);
    }
    let mut late = monitor(&description);
    late.read_mappings(&node).unwrap();
    for monitor in [&mut watching, &mut late] {
        let message = messages(monitor, "281#E803000006").remove(0);
        let values: Vec<_> = message
            .fields
            .iter()
            .map(|f| (f.address.index, f.value.as_integer()))
            .collect();
        assert_eq!(values, [(0x6064, Some(1000)), (0x6061, Some(6))]);
        assert_eq!(message.mapping, Some(MappingSource::Node));
    }
    assert!(
        Monitor::new()
            .read_mappings(&network.node(9).unwrap())
            .is_err()
    );
}

#[test]
fn a_reversed_mapping_is_followed_in_its_own_order() {
    let text = format!(
        "{}communication: {{pdo: {{mapping_reversed: true}}}}",
        crate::DRIVE
    );
    let drive = canopen_codegen::Loader::new()
        .load_text("a.yaml", text)
        .unwrap()
        .description;
    let mut monitor = monitor(&drive);
    assert_eq!(messages(&mut monitor, FRAME)[0].text, BY_DEFAULT);
    let seen = messages(
        &mut monitor,
        &format!("601#23001A026C600020 {CONFIRMED} {FRAME}"),
    );
    assert!(
        seen[0].text.contains("Velocity actual value"),
        "{}",
        seen[0].text
    );
    assert_eq!(seen.last().unwrap().text, REMAPPED);
}
