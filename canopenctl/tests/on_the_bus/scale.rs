//! The flags that state a drive's scale.

use crate::rig::{Rig, run};

const DRIVE: &str = "
version: 1
device: {profile: 402}
standard:
  0x1000: {default: 0x20192}
  0x6040..0x6041:
  0x6060..0x6061:
  0x6064:
  0x607A:
  0x607F: {default: 100000}
  0x6081:
  0x6083..0x6084:
  0x608F: {entries: {1: {default: 0}, 2: {default: 1}}}
  0x6098:
";

const STEP: &str =
    "move --node 1 --device drive.yaml --no-watchdog --by 2.5mm --acceleration 1m/s2";
const SCALE: &str =
    "--counts-per-rev 4096 --mm-per-rev 5 --velocity-unit counts/s --acceleration-unit 1counts/s2";

fn rig() -> Rig {
    Rig::with_files(&[("drive.yaml", DRIVE)], "drive.yaml@1")
}

#[test]
fn the_error_shows_the_flags_that_give_millimetres() {
    let rig = rig();
    rig.run(&format!("{STEP} --velocity 50mm/s")).exits(1).says(
        "add --counts-per-rev 4096 --mm-per-rev 5 --velocity-unit rpm --acceleration-unit rpm/s\n",
    );
    rig.run(&format!("{STEP} --velocity 50mm/s {SCALE}"))
        .ok()
        .prints("arrived at 2.500 mm");
    let written = ["i32 0x6064", "u32 0x6081", "u32 0x6083"].map(|entry| rig.get(1, entry));
    assert_eq!(written, [2048, 40_960, 819_200]);
    rig.run(&format!("{STEP} --velocity 1m/s {SCALE}"))
        .exits(1)
        .says("is outside its range: above 122.07 mm/s, the maximum profile velocity (607Fh:00)");
    rig.run(&format!("home --node 1 --device drive.yaml --here {SCALE}"))
        .ok()
        .prints("homed at 0.000 mm");
}

#[test]
fn a_scale_against_the_factor_objects_is_warned_of() {
    let rig = rig();
    rig.set(1, "u32 0x608F:1", 2000);
    rig.run(&format!("{STEP} --velocity 50mm/s {SCALE}"))
        .ok()
        .says("suggest 2000 counts for the counts per revolution")
        .says("going by --counts-per-rev");
    assert_eq!(rig.get(1, "i32 0x6064"), 2048);
}

#[test]
fn a_scale_that_is_contradicted_or_unclear_moves_nothing() {
    for (flags, status, why) in [
        ("--counts-per-rev 4096", 1, "gives 10000 counts"),
        ("--velocity-unit rpm", 1, "leave out --velocity-unit"),
        ("--acceleration-unit rpm/s", 1, "gives 1 counts/s2"),
        ("--counts-per-rev 10.000", 2, "10 or 10000"),
        ("--counts-per-rev 10,000", 2, "separators"),
        ("--counts-per-rev 0", 2, "above 0"),
        ("--velocity-unit raw", 2, "none of the units"),
        ("--velocity-unit 0rpm", 2, "above 0"),
        ("--acceleration-unit rpm", 2, "none of the units"),
        ("--velocity 3.000counts/s", 2, "3 or 3000"),
        ("--velocity 1Mm/s", 2, "none of the units"),
    ] {
        let ran = run(&format!(
            "move --bus sim:isv2-can@1 --node 1 --by 1rev {flags}"
        ));
        assert_eq!(ran.exits(status).says(why).stdout, "");
    }
}
