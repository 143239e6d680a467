//! The standard names on vendors' files.

use std::collections::BTreeSet;

use canopen_codegen::model::Address;
use canopen_codegen::names::StandardNames;

use crate::corpus::{CORPUS, file};

#[test]
#[ignore = "needs the corpus"]
fn no_two_entries_of_a_file_share_a_name() {
    for (path, loaded) in CORPUS.iter() {
        let names = StandardNames::new(&loaded.description);
        let paths: BTreeSet<_> = names.entries().map(|(_, name)| name.path()).collect();
        assert_eq!(paths.len(), names.entries().count(), "{}", path.display());
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_names_follow_each_files_profiles() {
    for (part, name, found) in [
        (
            "maxon_motor_EPOS4",
            "homing_switch_speed",
            Some((0x6099, 1)),
        ),
        ("TMCM-6214", "axis6.target_position", Some((0x887A, 0))),
        (
            "Nano_pc0x04013019",
            "device2.input_byte_1",
            Some((0x6800, 1)),
        ),
        ("RM9000", "position_value", Some((0x6004, 0))),
        ("kacanopen__406", "cam8_low_limit_2", Some((0x6317, 2))),
        ("CANopenNode__IO", "output_byte_1", Some((0x6200, 1))),
        ("zlac8015d", "position_actual_value", None),
        ("IoX4_8AI", "input_word_1", None),
        ("battery.dcf", "input_byte_1", None),
    ] {
        let found = found.map(|(index, sub)| Address::new(index, sub));
        assert_eq!(
            StandardNames::new(&file(part).description).find(name),
            found,
            "{part}"
        );
    }
}
