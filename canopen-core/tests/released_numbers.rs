//! Programs may cast a quirk or a mode, and store the bits of `Quirks`.

use canopen_core::Keyword;
use canopen_core::cia402::{Quirk, StandardMode};

#[test]
fn released_quirks_keep_their_bits() {
    let released = [
        "no_mode_rewrite",
        "no_change_immediately",
        "queue_overwrites",
        "halt_drops_set_point",
        "symmetric_velocity_ramp",
        "no_halt_in_homing",
        "no_homing_error_bit",
        "target_write_ends_homing",
        "nmt_stop_faults",
        "software_limits_need_homing",
        "no_software_limits_in_velocity",
    ];
    for (bit, keyword) in released.into_iter().enumerate() {
        let found = Quirk::ALL.iter().find(|quirk| quirk.keyword() == keyword);
        let numbers = found.map(|&quirk| (quirk as usize, quirk.flag().to_raw()));
        assert_eq!(numbers, Some((bit, 1 << bit)), "{keyword}");
    }
}

#[test]
fn a_standard_mode_casts_to_its_number() {
    let numbers = Vec::from_iter(StandardMode::ALL.iter().map(|&mode| mode as i8));
    assert_eq!(numbers, [1, 2, 3, 4, 6, 7, 8, 9, 10]);
}
