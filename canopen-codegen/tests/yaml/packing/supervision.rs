//! Heartbeats, guarding, and what a node does without its host.

use std::time::Duration;

use canopen_core::machine::Supervision;
use canopen_core::sdo_value::little_endian;

use super::{Rig, module, servo};

const fn ms(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// The writes to these objects, each as `1017:0=64` in hex.
fn writes(rig: &Rig, keys: &str, objects: std::ops::RangeInclusive<u16>) -> String {
    let settings = rig.node(keys).supervision_settings.iter();
    let settings = settings.filter(|it| objects.contains(&it.address.index));
    let shown = settings.map(|it| {
        format!(
            "{:X}:{}={:X}",
            it.address.index,
            it.address.sub,
            little_endian(it.data)
        )
    });
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_node_is_watched_by_heartbeat_or_else_guarding_or_else_polling() {
    let watch = |rig: &Rig, keys| (rig.node(keys).supervision, writes(rig, keys, 0..=0x1FFF));
    let rig = module().without(&["0x1016"]);
    assert_eq!(
        watch(&rig, ""),
        (Supervision::Heartbeat(ms(250)), "1017:0=64".into())
    );
    assert_eq!(
        watch(&rig, "heartbeat: 20ms"),
        (Supervision::Heartbeat(ms(50)), "1017:0=14".into())
    );
    assert_eq!(
        watch(&rig, "heartbeat: none"),
        (Supervision::Polling(ms(100)), "1017:0=0".into())
    );
    let guarded = (
        Supervision::Guarding(ms(256), 4),
        "1017:0=0 100C:0=100 100D:0=4".into(),
    );
    assert_eq!(watch(&rig, "guarding: {time: 256ms, factor: 4}"), guarded);
    let old = rig.without(&["0x1017"]);
    assert_eq!(
        watch(&old, ""),
        (
            Supervision::Guarding(ms(100), 3),
            "100C:0=64 100D:0=3".into()
        )
    );
    assert_eq!(
        watch(&old, "watchdog: 500ms").0,
        Supervision::Guarding(ms(100), 5)
    );
    old.refuses("heartbeat: 20ms #!", "1017h");
    let bare = old.without(&["0x100C", "0x100D"]);
    assert_eq!(
        watch(&bare, ""),
        (Supervision::Polling(ms(100)), String::new())
    );
    bare.refuses("guarding: {time: 1s, factor: 3} #!", "100Ch");
}

#[test]
fn the_host_gets_its_old_consumer_or_the_first_free_one() {
    let consumers = |rig: &Rig, keys| writes(rig, keys, 0x1016..=0x1016);
    assert_eq!(consumers(&module(), ""), "1016:1=0 1016:1=7F012C");
    let keys = "watchdog: 1s\nsettings: {0x1016:1: 0x50064}";
    assert_eq!(consumers(&module(), keys), "1016:2=0 1016:2=7F03E8");
    let old = module().with(
        "{subs: [1..3]}",
        "{subs: [1..3], entries: {2: {default: 0x7F0010}, 3: {default: 0x7F0000}}}",
    );
    assert_eq!(consumers(&old, ""), "1016:3=0 1016:2=0 1016:2=7F012C");
    assert_eq!(consumers(&old, "watchdog: none"), "1016:2=0 1016:3=0");
    servo().refuses(
        "settings: {0x1016:1: 0x50064}\nwatchdog: 1s #!",
        "watches another node",
    );
}

#[test]
fn a_lost_host_stops_the_motor() {
    let reaction = |rig: &Rig, keys| writes(rig, keys, 0x1018..=0xFFFF);
    let option = |keys| servo().with("0x6007: {default: 0}", &format!("0x6007: {{{keys}}}"));
    assert_eq!(reaction(&servo(), "axis: {}"), "6007:0=3");
    assert_eq!(
        reaction(&option("default: 0, max: 2"), "axis: {}"),
        "6007:0=1"
    );
    assert_eq!(reaction(&option("default: 2"), "axis: {}"), "6007:0=2");
    assert_eq!(reaction(&servo(), "axis: {}\nsettings: {0x6007: 1}"), "");
    assert_eq!(reaction(&servo(), ""), "");
    assert_eq!(
        reaction(&servo().without(&["0x6007"]), "axis: {}"),
        "1029:1=0"
    );
    let own = servo().with(
        "objects:",
        "drive: {watchdog_reaction: {0x2010: 7}}\nobjects:",
    );
    assert_eq!(reaction(&own, "axis: {}"), "2010:0=7");
}

#[test]
fn a_node_that_goes_on_without_its_host_draws_a_warning() {
    let (axis, output) = ("axis: {}", "outputs: {lamp: 0x6200:1}");
    servo().without(&["0x1016"]).warns(
        axis,
        "no-watchdog: `a` goes on if the host dies: it has no heartbeat consumer",
    );
    servo().warns("axis: {}\nsettings: {0x6007: 0}", "6007h is 0");
    servo()
        .with("objects:", "drive: {quirks: [no_watchdog]}\nobjects:")
        .warns(axis, "nothing makes this drive stop");
    let silent = module().bus("bit_rate: 500, cycle: 10ms, heartbeat: none");
    silent.warns(output, "the host sends no heartbeat");
    for harmless in [
        "inputs: {door: 0x6000:1}",
        &format!("{output}\nwatchdog: none"),
        &format!("{output}\nguarding: {{time: 1s, factor: 3}}"),
    ] {
        assert!(silent.load(harmless).warnings().is_empty(), "{harmless}");
    }
}

#[test]
fn the_error_values_of_a_module_match_each_on_loss() {
    let values = |keys| writes(&module(), keys, 0x6000..=0xFFFF);
    let keys = "
outputs:
  grip: {entry: 0x6200:1, bit: 0, on_loss: keep}
  code: {entry: 0x6200:1, bits: 4..6, on_loss: 5}
  valve: {entry: 0x6411:1, on_loss: -2}
  fan: {entry: 0x6411:2, on_loss: keep}";
    assert_eq!(
        values(keys),
        "6206:1=FE 6207:1=50 6443:1=1 6443:2=0 6444:1=FFFFFFFE"
    );
    // The module has its error objects only in groups of 8.
    assert_eq!(
        values("outputs: {all: {entry: 0x6300:1, on_loss: 0x1234}}"),
        "6206:1=FF 6206:2=FF 6207:1=34 6207:2=12"
    );
    assert_eq!(
        values("outputs: {lamp: 0x6200:2}\nsettings: {0x6206:2: 1}"),
        "6207:2=0"
    );
}

#[test]
fn a_module_gets_its_error_values_wherever_its_objects_are() {
    // Neither device has the profile 401 in 1000h.
    let plain = module().without(&["device:", "0x6", "0x1600", "0x1A0"]);
    let plain = plain.with("  0x1601", "  0x1600");
    for (rig, first, expected) in [
        (plain, 0x6200, "6206:1=FF 6207:1=5"),
        (servo(), 0x6A00, "6A06:1=FF 6A07:1=5"),
    ] {
        let keys = "kind: array, type: u8, access: rw, pdo: rpdo, entries: {1: {name: First}}";
        let arrays =
            [0, 6, 7].map(|at| format!("\n  {:#X}: {{name: Row {at}, {keys}}}", first + at));
        let rig = rig.with("objects:", &format!("objects:{}", arrays.concat()));
        let lamp = format!("outputs: {{lamp: {{entry: {first:#X}:1, on_loss: 5}}}}");
        assert_eq!(writes(&rig, &lamp, 0x6200..=0xFFFF), expected);
    }
}

#[test]
fn an_on_loss_that_a_module_cannot_be_told_draws_a_warning() {
    let plain = module().without(&["0x6206", "0x6443"]);
    let output = |keys| format!("outputs:\n  lamp: {{entry: {keys}}} #!");
    for keys in [
        "0x6200:1, bit: 2, on_loss: keep",
        "0x6200:1, bit: 2, on_loss: true",
        "0x6411:1, on_loss: keep",
        "0x6411:1, on_loss: -2",
    ] {
        plain.warns(&output(keys), "no-error-value: the `on_loss` of `lamp`");
        assert!(module().load(&output(keys)).warnings().is_empty(), "{keys}");
    }
    for keys in ["0x6200:1", "0x6411:1"] {
        assert!(plain.load(&output(keys)).warnings().is_empty(), "{keys}");
    }
    let fixed = "  0x6206: {subs: [1], entries: {1: {access: const, default: 0xFB}}}\n  0x6300";
    let keeps = plain.with("  0x6300", fixed);
    let kept = keeps.load(&output("0x6200:1, bit: 2, on_loss: keep"));
    assert!(kept.warnings().is_empty());
    keeps.warns(&output("0x6200:1, bit: 2"), "no-error-value");
}
