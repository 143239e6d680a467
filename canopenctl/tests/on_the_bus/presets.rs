//! `preset` and `restore-defaults`.

use serde_json::json;

use crate::rig::{Rig, run};

const DRIVE: &str = "
version: 1
device: {profile: 402}
standard: {0x1000: , 0x1010..0x1011: {subs: [1]}, 0x1017: , 0x6040: , 0x6041: , 0x6060: , 0x6061: }
objects:
  0x2000..0x2002: {name: 'Gain {n}', type: u16, access: rw, default: 1}
presets:
  heavy: {description: For a heavy load., values: {0x2001: 20, 0x2000: 10, 0x2002: 30}}
  go: {values: {0x2000: 5, 0x6040: 15}}
";
const NODE: &str = "--node 1 --device drive.yaml";

fn drive(habits: &str) -> Rig {
    Rig::with_files(&[("drive.yaml", DRIVE)], &format!("drive.yaml@1{habits}"))
}

fn gains(rig: &Rig) -> [i64; 3] {
    [0, 1, 2].map(|n| rig.get(1, &format!("u16 0x200{n}")))
}

fn enable(rig: &Rig) {
    for word in [6, 7, 15] {
        rig.set(1, "u16 0x6040", word);
    }
    assert_eq!(rig.get(1, "u16 0x6041") & 0x6F, 0x27);
}

#[test]
fn the_tuning_for_a_payload_is_listed_and_applied() {
    let listed = run("preset --device zimmer-acs40").ok();
    listed.prints("horizontal_5kg Starting gains");
    let ran = run("preset --bus sim:zimmer-acs40@4 --node 4 'Horizontal 1kg' --json").ok();
    let report = ran.json();
    assert_eq!(report["complete"], true);
    let first = ["index", "old", "new", "status"].map(|key| &report["writes"][0][key]);
    assert_eq!(json!(first), json!([0x2511, 0.0015, 0.0055, "written"]));
    run("preset --device zimmer-acs40 factory").exits(2);
}

#[test]
fn a_preset_lasts_only_if_it_is_stored_and_until_the_defaults_return() {
    let rig = drive("");
    let run = |line: &str| rig.run(&format!("{line} {NODE}")).ok();
    run("preset").prints("heavy For a heavy load.");
    run("preset heavy --dry-run --store").prints("planned 2001h:00 Gain 2 1 20\nplanned 2000h");
    assert_eq!(gains(&rig), [1, 1, 1]);
    run("preset heavy").says("lost at power-off");
    assert_eq!(gains(&rig), [10, 20, 30]);
    rig.run("nmt --node 1 reset").ok();
    assert_eq!(gains(&rig), [1, 1, 1]);

    run("preset heavy --store").prints("3 writes made and read back; stored");
    run("restore-defaults --dry-run --reset").prints("would write 1011h:01 = 0x64616F6C");
    rig.run("nmt --node 1 reset").ok();
    assert_eq!(gains(&rig), [10, 20, 30]);
    // The standard's way needs no description.
    let restored = rig.run("restore-defaults --node 1 --reset");
    restored.ok().prints("has restarted");
    assert_eq!(gains(&rig), [1, 1, 1]);
}

#[test]
fn an_enabled_drive_is_refused_unless_it_may_be_disabled() {
    let rig = drive("");
    for command in [
        format!("preset heavy {NODE}"),
        "restore-defaults --node 1".into(),
    ] {
        enable(&rig);
        let before = gains(&rig);
        let dry = rig.run(&format!("{command} --dry-run --disable"));
        dry.ok().says("must be disabled first");
        rig.run(&command).exits(1).says("add --disable");
        assert_eq!(gains(&rig), before);
        assert_eq!(rig.get(1, "u16 0x6041") & 0x6F, 0x27);
        let forced = rig.run(&format!("{command} --disable"));
        forced.ok().says("was disabled");
        assert_eq!(rig.get(1, "u16 0x6041") & 0x4F, 0x40);
    }
}

#[test]
fn a_failure_tells_how_far_it_got_and_stores_nothing() {
    let rig = drive("+refuses_value=0x2000=10");
    let ran = rig.run(&format!("preset heavy --store --json {NODE}"));
    let report = ran.exits(1).json();
    let statuses = [0, 1, 2].map(|n| &report["writes"][n]["status"]);
    assert_eq!(statuses, ["written", "not_written", "not_written"]);
    assert_eq!(report["stored"], false);

    let unknown = rig.run(&format!("preset light {NODE}"));
    unknown.exits(1).says("its presets are heavy, go");
    let starts = rig.run(&format!("preset go {NODE}"));
    starts.exits(1).says("could start the motor");
    assert_eq!(gains(&rig), [1, 20, 1]);

    let deaf = drive("+ignores_writes=0x2002").run(&format!("preset heavy --store {NODE}"));
    deaf.exits(1).prints("not stored").says("holds 1, not 30");
    let no_way = run("restore-defaults --bus sim:isv2-can@1 --node 1");
    no_way.exits(1).says("gives no way to restore");
}
