//! The PDOs that a file lays out itself.

use std::time::Duration;

use super::module;

#[test]
fn what_a_layout_leaves_unstated_is_the_default_and_the_rest_is_packed() {
    let keys = "
tpdos: {1: {event_timer: 100ms}}
rpdos: {2: {mapping: [{padding: 8}, 0x6411:1], transmission: 0, cob_id: 0x333}}
inputs: {door: 0x6000:2, heat: 0x6402:1}
outputs: {valve: 0x6411:1}";
    let expected = [
        "R2 333 0: 0005 6411:1",
        "T1 181 255: 6000:1 6000:2",
        "T2 281 1: 6402:1",
    ];
    assert_eq!(module().pdos(keys), expected);
    let node = module().node(keys);
    assert_eq!((node.inputs[0].shift, node.outputs[0].signal.shift), (8, 8));
    assert_eq!(node.pdos[2].max_age, Some(Duration::from_millis(160)));
}

#[test]
fn an_input_on_every_nth_sync_has_an_age_and_one_on_change_alone_is_refused() {
    let keys = |timing| format!("tpdos: {{1: {{{timing}}}}}\ninputs: {{door: 0x6000:1}} #!");
    let node = module().node(&keys("transmission: 4"));
    assert_eq!(node.pdos[2].max_age, Some(Duration::from_millis(50)));
    for timing in [
        "transmission: 0",
        "transmission: 253",
        "inhibit_time: 5ms",
        "event_timer: 0ms",
    ] {
        module().refuses(&keys(timing), "`door` could be of any age");
    }
}

#[test]
fn a_part_of_an_entry_carries_only_the_signals_within_it() {
    let keys = "
tpdos: {1: {mapping: [{entry: 0x6401:1, bits: 8}], transmission: 1}}
inputs: {low: {entry: 0x6401:1, bit: 7}, high: {entry: 0x6401:1, bit: 8}}";
    let node = module().node(keys);
    let places: Vec<_> = node.inputs.iter().map(|it| (it.pdo, it.shift)).collect();
    assert_eq!(places, [(2, 7), (3, 8)]);
}

#[test]
fn other_pdos_go_off_or_are_kept_and_an_empty_one_is_off() {
    assert_eq!(module().pdos(""), [""; 0]);
    assert_eq!(module().node("").pdos.len(), 4);
    let keys = "other_pdos: keep\ntpdos: {1: {mapping: []}, 9: off}";
    assert_eq!(
        module().pdos(keys),
        ["R1 201 255: 6200:1 6200:2", "T2 281 255: 6401:1 6401:2"]
    );
    let listed: Vec<_> = module()
        .node(keys)
        .pdos
        .iter()
        .map(|it| (it.number, it.enabled))
        .collect();
    assert_eq!(listed, [(1, false)]);
}

#[test]
fn a_layout_against_the_rules_fails_at_its_line() {
    let tpdo = |keys: &str| format!("tpdos:\n  1:\n    {} #!", keys.replace('\n', "\n    "));
    let rig = module();
    rig.refuses("tpdos:\n  3: {transmission: 1} #!", "`a` has no TPDO 3");
    rig.refuses(
        &tpdo("mapping:\n- 0x6000:1\n- 0x2000"),
        "2000h:00 is not mappable",
    );
    rig.refuses(&tpdo("mapping: [0x6200:1]"), "can only be in an RPDO");
    rig.refuses(
        &tpdo("mapping:\n- 0x6402:1\n- 0x6402:2\n- 0x6000:1"),
        "has 72 bits, and a frame holds 64",
    );
    rig.refuses(&tpdo("transmission: 245"), "CiA 301 reserves it");
    rig.refuses(&tpdo("sync_start: 2"), "the device has no 1800h:06");
    rig.refuses(&tpdo("inhibit_time: 150us"), "steps of 100µs");
    rig.refuses(&tpdo("inhibit_time: 7s"), "up to 65535 steps");
    rig.refuses("rpdos: {1: {transmission: 252}} #!", "only for TPDOs");
    rig.refuses(
        "rpdos: {1: {mapping: [{padding: 16}]}} #!",
        "takes no u16 as padding",
    );
    for (rules, keys, cause) in [
        (
            "max_entries: 2",
            "mapping: [0x6000:1, 0x6000:2, 0x6000:3]",
            "has 3 entries, and the device allows 2",
        ),
        (
            "granularity: 8",
            "mapping: [{entry: 0x6000:1, bits: 4}]",
            "multiples of 8 bits",
        ),
        (
            "transmission_types: [1, 255]",
            "transmission: 2",
            "the device does not have it",
        ),
    ] {
        module().rules(rules).refuses(&tpdo(keys), cause);
    }
    let fixed = module().rules("remapping: fixed");
    fixed.refuses(
        "tpdos: {1: {mapping: [0x6000:1]}} #!",
        "has a fixed mapping",
    );
    assert_eq!(
        fixed
            .pdos("tpdos: {1: {mapping: [0x6000:1, 0x6000:2]}}")
            .len(),
        1
    );
    let no_rtr = module().rules("no_rtr_bit_required: true");
    no_rtr.refuses("tpdos: {1: {no_rtr: false}} #!", "must have `no_rtr`");
    let read_only = module().with(
        "2: {default: 255}",
        "1: {access: ro}, 2: {default: 255, access: ro}",
    );
    read_only.refuses(&tpdo("cob_id: 0x190"), "cannot get another identifier");
    read_only.refuses(&tpdo("transmission: 1"), "1800h:02 is read-only, and 255");
    read_only.refuses("tpdos: {1: off} #!", "cannot be switched off");
    read_only.refuses("tpdos: {1: {mapping: [0x6000:3]}} #!", "for a new mapping");
}

#[test]
fn an_output_that_a_second_rpdo_would_undo_is_refused() {
    let keys = "
rpdos: {1: {mapping: [0x6200:1]}, 2: {mapping: [0x6200:1, 0x6200:2]}}
outputs:
  horn: 0x6200:2
  lamp: 0x6200:1 #!";
    module().refuses(keys, "map 6200h:01 twice");
}
