//! The bus load. A frame of n bytes has at most 55 + 10 n bits.

use super::{Rig, inputs, module, servo};

/// The load in bit/s.
fn bits(rig: &Rig, keys: &str) -> (f64, f64) {
    let machine = rig.load(keys);
    let (load, rate) = (machine.bus_load(), f64::from(machine.bit_rate()));
    (
        (load.total * rate).round(),
        (load.busiest_cycle * rate).round(),
    )
}

#[test]
fn each_kind_of_frame_is_counted() {
    // SYNC at 100 Hz, and two heartbeats at 10 Hz.
    let idle = 5500.0 + 2.0 * 650.0;
    for (keys, total, busiest) in [
        ("", 0.0, 0.0),
        (
            "inputs: {heat: 0x6402:1}\noutputs: {lamp: 0x6200:1}",
            16_000.0,
            16_000.0,
        ),
        ("tpdos: {1: {transmission: 5}}", 1500.0, 7500.0),
        ("tpdos: {1: {event_timer: 50ms}}", 1500.0, 1500.0),
        (
            "tpdos: {1: {event_timer: 50ms, inhibit_time: 2ms}}",
            37_500.0,
            1500.0,
        ),
        ("rpdos: {1: {transmission: 1}}", 7500.0, 7500.0),
        ("guarding: {time: 100ms, factor: 3}", 550.0, 550.0),
        ("heartbeat: none", 2050.0, 2050.0),
    ] {
        assert_eq!(
            bits(&module(), keys),
            (idle + total, idle + busiest),
            "{keys}"
        );
    }
    // Of four RPDOs one is sent, beside two TPDOs.
    assert_eq!(
        bits(&servo(), "axis: {}").0,
        idle + 11_500.0 + 11_500.0 + 9500.0
    );
}

#[test]
fn a_cycle_that_cannot_fit_is_refused_with_what_would() {
    let keys = inputs("6402:1 6402:2 6402:3");
    let expected = "bus-overload: a cycle of 2ms does not fit on the bus: with worst-case stuffing the frames need 116 % of 125 kbit/s (the most is taken by TPDO 1 of `a` (54 %), TPDO 2 of `a` (38 %), SYNC (22 %); a cycle of 3ms would fit, and so would 250 kbit/s)";
    module()
        .bus("bit_rate: 125, cycle: 2ms")
        .refuses(&keys, expected);
    // 285 bits in each cycle, and 1300 bit/s of heartbeats.
    assert!(
        module()
            .bus("bit_rate: 125, cycle: 2304us")
            .try_load(&keys)
            .is_ok()
    );
    assert!(
        module()
            .bus("bit_rate: 125, cycle: 2303us")
            .try_load(&keys)
            .is_err()
    );
    module()
        .bus("bit_rate: 50, heartbeat: 2ms")
        .refuses("", "the heartbeats and timed PDOs do not fit");
}

#[test]
fn pdos_that_are_sent_on_change_warn_if_nothing_holds_them_back() {
    module().warns(
        "other_pdos: keep",
        "unbounded-load: TPDO 1 of `a` is sent at each change, however often, and so is TPDO 2",
    );
    module().warns(
        "tpdos:\n  2: {transmission: 254} #!",
        "TPDO 2 of `a` is sent at each change",
    );
    module().warns(
        "tpdos: {1: {inhibit_time: 100us}}",
        "can take the bus load to 152 %",
    );
}
