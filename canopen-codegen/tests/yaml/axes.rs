//! Which axes a description has, the keys that tell of odd ones, and the `simulation` section.

use canopen_codegen::Loader;
use canopen_codegen::model::{Address, Mode};

use crate::fixture::{all_refused, entry, int, load, load_beside, versioned};

const WORDS: &str = "standard: {0x6040: , 0x6041: , 0x607A: }\n";
const POSITIONS: &str =
    "  0x6064: {name: Position, kind: array, type: i32, access: ro, entries: {1..2: {}}}";

#[test]
fn the_internal_position_serves_only_where_there_is_no_other() {
    let axis = |more: &str| load(&WORDS.replace('}', more)).axes().remove(0);
    let has_6063 = |more| {
        axis(more)
            .entries
            .iter()
            .any(|own| own.address.index == 0x6063)
    };
    assert!(has_6063(", 0x6063: }") && !has_6063(", 0x6063..0x6064: }"));
    assert!(axis(", 0x6063: }").modes.contains(&Mode::ProfilePosition));
    assert!(axis("}").modes.is_empty());
}

#[test]
fn a_further_axis_has_its_own_interpolation_record() {
    let device = load(
        "standard: {0x6040..0x6041: , 0x6840..0x6841: , 0x60C1: {subs: [1, 2]}, 0x68C1: {subs: [1, 2]}}
drive: {interpolation_point: 0x60C1:2}",
    );
    let points: Vec<_> = device
        .axes()
        .iter()
        .map(|axis| axis.drive.interpolation_point)
        .collect();
    assert_eq!(
        points,
        [0x60C1, 0x68C1].map(|index| Some(Address::new(index, 2)))
    );
}

#[test]
fn a_missing_axis_is_explained() {
    let why = |body: &str| load(body).why_no_axis().unwrap_or_default();
    assert_eq!(why(WORDS), "");
    assert!(why("device: {profile: 401}").starts_with("its profile is 401; if it is"));
    assert_eq!(why("standard: {0x6040: }"), "it has no statusword 6041h");
    let wide = "standard: {0x6040: , 0x6041: {type: u32}}\n";
    assert_eq!(
        why(wide),
        "the statusword 6041h is 32 bits wide instead of 16"
    );
    let arrays =
        "6064h is an array; if its sub-indices are motors, state `drive: {motors: 2}` in YAML";
    assert_eq!(why(&format!("{WORDS}objects:\n{POSITIONS}")), arrays);
    assert!(why(&format!("{wide}objects:\n{POSITIONS}")).ends_with(&format!("16, and {arrays}")));
    assert_eq!(
        why(&format!(
            "{wide}drive: {{motors: 2}}\nobjects:\n{POSITIONS}"
        )),
        ""
    );
}

#[test]
fn a_default_mapping_in_either_order_becomes_the_reversed_one() {
    for default in ["0x60400010", "0x10006040"] {
        let device = load(&format!(
            "communication: {{pdo: {{mapping_reversed: true}}}}
standard: {{0x6040: , 0x1600: {{subs: [1], entries: {{0: {{default: 1}}, 1: {{default: {default}}}}}}}}}"
        ));
        assert_eq!(entry(&device, 0x1600, 1).default, int(0x1000_6040));
        assert_eq!(device.default_pdos()[0].fields[0].mapping(), 0x6040_0010);
    }
}

#[test]
fn removing_an_entry_takes_the_limits_and_rules_of_the_base_with_it() {
    let base = versioned(&format!(
        "{WORDS}objects: {{0x2000..0x2001: {{name: 'End {{n}}', type: i32, access: ro}}}}
drive: {{travel_limits: {{min: 0x2000, max: 0x2001}}}}
simulation: {{rules: [{{reads: {{0x2000: 1}}}}, {{reads: {{0x2000: 1, 0x2001: 2}}}}]}}"
    ));
    let body = "base: base.yaml\nremove: [0x2000]";
    let device = load_beside(&Loader::new(), &[("base.yaml", &base)], body)
        .unwrap()
        .description;
    let travel = device.drive.unwrap().travel_limits.unwrap();
    assert_eq!(
        (travel.min, travel.max),
        (None, Some(Address::new(0x2001, 0)))
    );
    assert_eq!(device.simulation.rules.len(), 1);
}

#[test]
fn mistakes_are_refused() {
    all_refused(
        &format!("{WORDS}objects:\n  0x2000: {{name: A, type: u8, access: ro}}\n{POSITIONS}"),
        "
drive: {reaction_timeout_ms: 0}
=> invalid-value: a timeout is at least 1 ms

drive: {motors: 1}
=> invalid-value: `motors` is 2 to 8

drive: {motors: 3}
=> invalid-value: 6064h ends at sub-index 2

drive: {ramps_as_times: {velocity: 5, entry: 0x2000}}
=> invalid-value: expected `velocity` above 0, or `entry`

drive: {homing_torque: {entry: 0x2000, per_mille: 10}}
=> wrong-access: 2000h:00 is ro and cannot be written

drive: {interlocks: [{entry: 0x2000, mask: 0x100, value: 0, blocks: moving, cause: a}]}
=> invalid-value: the mask needs one or more of the 8 bits of 2000h:00

drive: {interlocks: [{entry: 0x2000, mask: 1, value: 2, blocks: moving, cause: a}]}
=> invalid-value: 0x2 has bits outside the mask 0x1, so it never blocks

drive: {homed: {entry: 0x2000, mask: 1, value: 2}}
=> invalid-value: 0x2 has bits outside the mask 0x1, so it never holds

drive: {brake_closed: {entry: 0x2000, mask: 1, value: 1}}
=> wrong-access: 2000h:00 is ro and cannot be written

drive: {brake_closed: {entry: 0x607A, value: 1}}
=> invalid-value: the brake needs a `mask` of one bit, whose other level opens it

drive: {electronic_axle_ratio: {entry: 0x607A, one_to_one: 1}}
=> invalid-value: a ratio needs the mode in `electronic_axle`

drive: {electronic_axle: -1, electronic_axle_ratio: {entry: 0x607A, one_to_one: 0}}
=> invalid-value: `one_to_one` is above 0

simulation: {rules: [{when: {0x2000: 1}}]}
=> missing-key: this rule does nothing

simulation: {rules: [{fault: 0x1000}]}
=> misplaced-key: this needs `event`

simulation: {rules: [{event: stall, reads: {0x2000: 1}}]}
=> misplaced-key: a rule with `event` does not last

simulation: {rules: [{event: write, resets_fault: true}]}
=> missing-key: `event: write` needs the entry and its value under `when`
",
    );
}
