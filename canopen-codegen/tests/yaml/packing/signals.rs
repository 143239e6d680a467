//! Where inputs and outputs go.

use std::time::Duration;

use super::{inputs, module};

#[test]
fn bit_signals_share_their_entry() {
    let keys = "
inputs: {door: {entry: 0x6000:2, bit: 3}, level: {entry: 0x6000:2, bits: 4..6}, heat: 0x6401:1, one: 0x6000:1}
outputs: {lamp: {entry: 0x6200:1, bit: 7}, horn: {entry: 0x6200:1, bit: 0}}";
    assert_eq!(
        module().pdos(keys),
        ["R1 201 1: 6200:1", "T1 181 1: 6000:1 6000:2 6401:1"]
    );
    let node = module().node(keys);
    let signals = node
        .inputs
        .iter()
        .chain(node.outputs.iter().map(|it| &it.signal));
    let places: Vec<_> = signals
        .map(|it| (it.pdo, it.shift, it.bits, it.whole))
        .collect();
    let expected = [
        (2, 11, 1, false),
        (2, 12, 3, false),
        (2, 16, 16, true),
        (2, 0, 8, true),
        (0, 7, 1, false),
        (0, 0, 1, false),
    ];
    assert_eq!(places, expected);
    let enabled: Vec<_> = node.pdos.iter().map(|pdo| pdo.enabled).collect();
    assert_eq!(enabled, [true, false, true, false]);
    assert_eq!(node.pdos[2].max_age, None);
}

#[test]
fn a_packing_is_found_where_first_fit_has_none() {
    let keys = inputs("6402:1 6402:2 6000:1 6000:2 6000:3 6000:4 6000:5 6000:6");
    let expected = [
        "T1 181 1: 6000:1 6000:2 6000:3 6402:1",
        "T2 281 1: 6000:4 6000:5 6000:6 6402:2",
    ];
    assert_eq!(module().rules("max_entries: 4").pdos(&keys), expected);
}

#[test]
fn a_bool_takes_a_bit_or_the_granularity() {
    let keys = inputs("6020:1 6020:2 6401:1");
    let shifts = |rig: super::Rig| {
        rig.node(&keys)
            .inputs
            .iter()
            .map(|it| it.shift)
            .collect::<Vec<_>>()
    };
    assert_eq!(shifts(module()), [16, 17, 0]);
    assert_eq!(shifts(module().rules("granularity: 8")), [0, 8, 16]);
}

#[test]
fn fixed_mappings_are_used_as_they_are() {
    let fixed = module().rules("remapping: fixed");
    let keys = inputs("6401:2");
    assert_eq!(fixed.pdos(&keys), ["T2 281 1: 6401:1 6401:2"]);
    assert_eq!(fixed.node(&keys).inputs[0].shift, 16);
    fixed.refuses(&(inputs("6401:2 6401:3") + " #!"), "unmappable-signal: no TPDO can carry `i1`: the free ones have fixed mappings, without 6401h:03");
}

#[test]
fn a_pdo_with_a_read_only_cob_id_keeps_it_and_its_mapping() {
    let rig = module().with("0x1800..0x1801: {subs: [1, 2, 3, 5], entries: {", "0x1800..0x1801: {subs: [1, 2, 3, 5], entries: {1: {access: ro, default: [$NODEID+0x190, $NODEID+0x290]}, ");
    let keys = inputs("6000:2");
    assert_eq!(
        rig.pdos(&keys),
        ["T1 191 1: 6000:1 6000:2", "T2 291 255: 6401:1 6401:2"]
    );
    let listed = rig.node(&keys).pdos.iter().filter(|pdo| pdo.transmits);
    assert_eq!(listed.map(|pdo| pdo.number).collect::<Vec<_>>(), [1]);
}

#[test]
fn without_type_1_an_input_gets_a_timer_and_an_age() {
    let ms = |count| Some(Duration::from_millis(count));
    let timing = |rig: super::Rig| {
        let node = rig.node(&inputs("6000:1"));
        let pdo = node.pdos[node.inputs[0].pdo];
        (
            pdo.transmission.unwrap(),
            pdo.inhibit_time,
            pdo.event_timer,
            pdo.max_age,
        )
    };
    let types = |types| module().rules(&format!("transmission_types: [{types}]"));
    assert_eq!(timing(types("0, 255")), (255, ms(10), ms(10), ms(25)));
    assert_eq!(timing(types("254")), (254, ms(10), ms(10), ms(25)));
    assert_eq!(timing(types("3..240")), (3, None, None, ms(40)));
    let read_only = module().with("2: {default: 255}", "2: {default: 254, access: ro}");
    assert_eq!(timing(read_only.clone()), (254, ms(10), ms(10), ms(25)));
    read_only.with("[1, 2, 3, 5]", "[1, 2]").refuses(
        &(inputs("6000:1") + " #!"),
        "TPDO 1 of `a` can be tied neither to SYNC nor to a timer",
    );
}

#[test]
fn a_signal_that_cannot_be_carried_fails_at_its_line() {
    let rig = module();
    rig.refuses(&(inputs("6000:1 2000") + " #!"), "2000h:00");
    rig.refuses(&(inputs("6000:1 6200:1") + " #!"), "6200h:01");
    rig.refuses(
        &(inputs("6402:1 6402:2 6402:3 6402:4 6402:5") + " #!"),
        "unmappable-signal: `i4` does not fit",
    );
    rig.refuses(
        "tpdos: {1: off, 2: off}\ninputs: {door: 0x6000:1} #!",
        "none is free",
    );
    rig.bus("bit_rate: 500")
        .refuses(&(inputs("6000:1") + " #!"), "`i0` needs a cycle");
}
