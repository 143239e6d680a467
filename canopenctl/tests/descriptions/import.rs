//! `import`, and what a boot of its result leaves in each node.

use std::collections::BTreeMap;
use std::path::Path;

use canopen_codegen::Loader;
use canopen_codegen::machine::Machine;
use canopen_codegen::model::Address;
use canopen_sim::Simulator;

use crate::folder::Folder;

/// A folder with `drive.eds`, and `bus.yml` with this text.
fn folder(bus: &str) -> Folder {
    let folder = Folder::new();
    let drive = Loader::new().load_text("drive.yaml", include_str!("bus/drive.yaml"));
    folder.write("drive.eds", drive.unwrap().description.to_eds());
    folder.write("bus.yml", bus);
    folder
}

struct Imported {
    /// The machine file.
    text: String,
    /// The warnings and what was left out.
    said: String,
    booted: Simulator,
    fresh: Simulator,
}

impl Imported {
    fn new(folder: &Folder, bus_file: &Path) -> Self {
        let run = folder
            .command("import -o cell.yaml")
            .arg(bus_file)
            .output()
            .unwrap();
        let said = String::from_utf8([run.stderr, run.stdout].concat()).unwrap();
        assert!(run.status.success(), "{said}");
        let (text, machine) = (
            folder.read("cell.yaml"),
            Machine::load(folder.path("cell.yaml")).unwrap(),
        );
        let [booted, fresh] = [(); 2].map(|()| Simulator::from_machine(&machine));
        let report =
            canopen_runtime::machine::configure(&booted.network(), machine.plan()).unwrap();
        let is_up = |node: &canopen_sim::SimNode| {
            node.nmt_state() == canopen_runtime::NmtState::Operational
        };
        assert!(booted.nodes().iter().all(is_up), "{report}\n{text}");
        Self {
            text,
            said,
            booted,
            fresh,
        }
    }

    fn of(bus: &str) -> Self {
        Self::new(&folder(bus), Path::new("bus.yml"))
    }

    /// Of a master with `master` beside its id, and the nodes 2 and 3 with these keys.
    fn of_keys(master: &str, a: &str, b: &str) -> Self {
        Self::of(&format!(
            "master: {{node_id: 1, baudrate: 125, {master}}}\n\
             a: {{dcf: drive.eds, node_id: 2, {a}}}\nb: {{dcf: drive.eds, node_id: 3, {b}}}\n"
        ))
    }

    fn get(&self, node: u8, index: u16, sub: u8) -> i64 {
        self.booted.node(node).unwrap().get((index, sub)).unwrap()
    }

    #[track_caller]
    fn says(&self, words: &[&str]) {
        for words in words {
            assert!(self.said.contains(words), "no `{words}` in\n{}", self.said);
        }
    }

    /// Each entry that can be written holds the last of dcfgen's writes, or else what it had.
    #[track_caller]
    fn holds(&self, writes: &str) {
        let mut last = BTreeMap::new();
        for line in writes.lines().skip(1) {
            let [node, index, sub, bytes] = line.split('\t').collect::<Vec<_>>()[..] else {
                panic!("{line}");
            };
            let hex = |digits| u16::from_str_radix(digits, 16).unwrap();
            let bytes = (0..bytes.len())
                .step_by(2)
                .map(|at| hex(&bytes[at..at + 2]) as u8);
            let address = Address::new(hex(index), hex(sub) as u8);
            last.insert(
                (node.parse::<u8>().unwrap(), address),
                bytes.collect::<Vec<_>>(),
            );
        }
        last.retain(|(_, address), _| address.index != 0x6040);
        let mut differences = Vec::new();
        for (booted, fresh) in self.booted.nodes().iter().zip(self.fresh.nodes()) {
            for entry in booted.description().entries() {
                let (id, address) = (booted.id(), entry.address);
                let kept = || {
                    entry
                        .access
                        .is_writable()
                        .then(|| fresh.get_bytes(address).unwrap())
                };
                let (expected, held) = (
                    last.remove(&(id, address)).or_else(kept),
                    booted.get_bytes(address).unwrap(),
                );
                if let Some(expected) = expected.filter(|expected| *expected != held) {
                    differences.push(format!(
                        "node {id}, {address}: {held:02X?} for {expected:02X?}"
                    ));
                }
            }
            assert!(booted.axes().iter().all(|axis| !axis.has_torque()));
        }
        assert!(
            differences.is_empty() && last.is_empty(),
            "{differences:#?} {last:?}\n{}",
            self.text
        );
    }
}

#[test]
fn lelys_form_leaves_what_dcfgen_would() {
    let imported = Imported::of(include_str!("bus/lely.yml"));
    imported.holds(include_str!("bus/lely.tsv"));
    imported.says(&[
        "would enable the drive",
        "dcfgen takes 030 for 24",
        "`restore_configuration` is left out",
        "this node is called `left_wheel`",
        "left out master.sync_window",
    ]);
    for line in [
        "cycle: 2500us",
        "device: drive.eds",
        "identity: {revision: 0x20001, serial_number: 0x4D}",
        "reset: none",
        "boot_timeout: 9000ms",
        "guarding: {time: 100ms, factor: 4}",
        "mapping: [statusword, position_actual_value]",
    ] {
        assert!(
            imported.text.replace('"', "").contains(line),
            "{line}\n{}",
            imported.text
        );
    }
    assert_eq!(imported.text.matches("optional: true").count(), 3);
}

#[test]
fn flaws_of_the_description_are_corrected_in_an_overlay() {
    let imported = Imported::of(include_str!("bus/ros.yml"));
    imported.holds(include_str!("bus/ros.tsv"));
    imported.says(&[
        "500 is beyond the limits of 2000h",
        "2001h:00 is read-only",
        "2002h:00 cannot be in this PDO",
        "lacks 1000 kbit/s",
        "lets the default replace this `heartbeat_producer`",
        "dcfgen takes this text for `true`",
        "wrote cell.drive.yaml",
        "scale_pos_to_dev: that does not settle a scale",
    ]);
    let text = &imported.text;
    assert!(
        text.contains("axis: {counts_per_revolution: 4096, velocity_unit: 0.1rpm}"),
        "{text}"
    );
    for (words, count) in [
        ("axis:", 1),
        ("like: drive", 2),
        ("profile_acceleration: 2000", 2),
        ("optional", 0),
    ] {
        assert_eq!(text.matches(words).count(), count, "{words}\n{text}");
    }
}

#[test]
fn a_scale_is_taken_only_where_it_is_surely_for_a_radian() {
    for (factors, axis) in [
        (
            "scale_pos_to_dev: 57295.7795131",
            Some("{counts_per_revolution: 360000}"),
        ),
        (
            "scale_pos_to_dev: 162.97, scale_vel_to_dev: 3.3",
            Some("{counts_per_revolution: 1024}"),
        ),
        (
            "scale_pos_to_dev: 2607.5946, scale_vel_to_dev: 26075.946",
            Some("{counts_per_revolution: 16384, velocity_unit: 0.1counts/s}"),
        ),
        (
            "scale_pos_to_dev: -2607.5946",
            Some("{counts_per_revolution: 16384}"),
        ),
        (
            "scale_pos_to_dev: 2607.5946, channels: [{scale_pos_to_dev: 5}]",
            None,
        ),
        (
            "scale_pos_to_dev: 2607.5946, scale_pos_from_dev: 0.001",
            None,
        ),
        ("scale_pos_to_dev: 1000.0", None),
        ("scale_pos_to_dev: 11797483.3", None),
    ] {
        let text = Imported::of_keys("", factors, "").text;
        assert_eq!(text.contains("the sign is left out"), factors.contains('-'));
        let stated = text
            .lines()
            .find_map(|line| line.trim().strip_prefix("axis: "));
        assert_eq!(stated, axis, "{factors}");
    }
}

#[test]
fn a_repeated_or_reserved_cob_id_gives_way() {
    let pdo = |id| format!("tpdo: {{2: {{cob_id: {id}, mapping: [{{index: 0x6064}}]}}}}");
    for (a, b) in [(0x2F0, 0x2F0), (0x2F0, 0x182), (0x2F0, 0x601)] {
        let imported = Imported::of_keys("", &pdo(a), &pdo(b));
        imported.says(&["gets a free identifier"]);
        assert_eq!(
            [2, 3].map(|node| imported.get(node, 0x1801, 1)),
            [0x2F0, 0x283]
        );
        assert_eq!(imported.get(3, 0x1A01, 1), 0x6064_0020);
    }
    let imported = Imported::of_keys("", "sdo: [{index: 0x1014, value: 0x183}]", "");
    imported.says(&["switched off, since TPDO 1 of `b`"]);
}

#[test]
fn an_rpdo_keeps_the_cob_id_that_it_listens_to() {
    let pdo = |kind, id, index| {
        format!("{kind}: {{2: {{cob_id: {id}, transmission: 1, mapping: [{{index: {index}}}]}}}}")
    };
    let import = |a: &str, b: &str| Imported::of_keys("sync_period: 10000", a, b);
    for id in [0x303, 0x2F0] {
        let (sender, listener) = (pdo("tpdo", id, 0x6064), pdo("rpdo", id, 0x607A));
        let scaled = format!("{listener}, scale_pos_to_dev: 2607.5946");
        for (a, b, indices) in [
            (&sender, &listener, [0x1801, 0x1401]),
            (&scaled, &sender, [0x1401, 0x1801]),
            (&listener, &listener, [0x1401, 0x1401]),
        ] {
            let imported = import(a, b);
            imported.says(&["`listens` to its frames"]);
            let held = [
                imported.get(2, indices[0], 1),
                imported.get(3, indices[1], 1),
            ];
            assert_eq!(held, [id; 2], "{}", imported.text);
        }
    }
    // This TPDO keeps its predefined COB-ID.
    let imported = import(&pdo("tpdo", 0x282, 0x6064), &pdo("rpdo", 0x282, 0x607A));
    let held = [imported.get(2, 0x1801, 1), imported.get(3, 0x1401, 1)];
    assert_eq!(held, [0x282; 2]);
    // This RPDO keeps its default COB-ID.
    let mapped = "sdo: [{index: 0x1600, sub_index: 1, value: 0x60810020}]";
    let imported = import(&pdo("tpdo", 0x203, 0x6064), mapped);
    let held = [imported.get(2, 0x1801, 1), imported.get(3, 0x1400, 1)];
    assert_eq!(held, [0x203; 2]);
    // No node may give another torque.
    for (id, b) in [(0x282, pdo("rpdo", 0x282, 0x6040)), (0x203, String::new())] {
        let imported = import(&pdo("tpdo", id, 0x6041), &b);
        imported.says(&["is a controlword"]);
        assert!(!imported.text.contains("listens"), "{}", imported.text);
        let sent = imported.get(2, 0x1801, 1);
        assert!(
            [0x1400, 0x1401]
                .iter()
                .all(|&index| imported.get(3, index, 1) != sent)
        );
    }
}

#[test]
fn a_node_that_tells_only_its_vendor_boots() {
    let folder = folder("a: {dcf: drive.eds, node_id: 2, mandatory: true}");
    let eds = folder.read("drive.eds").replace("\r\n", "\n");
    let is_gone =
        |section: &&str| (2..=4).any(|sub| section.starts_with(&format!("[1018sub{sub}]")));
    let kept: Vec<_> = eds.split("\n\n").filter(|it| !is_gone(it)).collect();
    folder.write("drive.eds", kept.join("\n\n"));
    let imported = Imported::new(&folder, Path::new("bus.yml"));
    let description = imported.booted.nodes()[0].description().clone();
    assert_eq!(description.identity.product_code, Some(7));
    assert!(description.entry(Address::new(0x1018, 2)).is_none());
}

#[test]
fn a_misspelt_bit_rate_is_taken() {
    let imported =
        Imported::of("master: {node_id: 1, baud_rate: 250}\na: {dcf: drive.eds, node_id: 2}");
    assert!(imported.text.contains("bit_rate: 250"), "{}", imported.text);
}

#[test]
fn traffic_that_does_not_fit_is_slowed_down() {
    let imported = Imported::of_keys("sync_period: 100", "", "");
    imported.says(&["the cycle is 2ms, since a cycle of 100µs does not fit"]);
    let timer = "tpdo: {1: {inhibit_time: 0, event_timer: 1}}";
    let imported = Imported::of_keys("", timer, timer);
    imported.says(&["twice as long"]);
    assert_eq!(imported.get(2, 0x1800, 5), 2);
}

#[test]
fn what_no_node_could_take_is_left_out_and_the_rest_is_kept() {
    let sdo = "sdo: [{index: 0x2999, value: 1}, {index: 0x2000, value: -1}, {index: 0x1010, sub_index: 1, value: 1}, {index: 0x6081, value: 7}]";
    let long = "{index: 0x6064}, {index: 0x606C}, {index: 0x6041}";
    let pdos = format!(
        "tpdo: {{1: {{transmission: 245, mapping: [{long}]}}, 2: {{cob_id: 0x20012345}}, 9: {{}}}}, rpdo: {{1: {{mapping: [{{index: 0x6040}}, {{index: 0x2999}}]}}}}"
    );
    let imported = Imported::of_keys(
        "heartbeat_producer: 100, heartbeat_multiplier: 1",
        &format!("{sdo}, heartbeat_consumer: true"),
        &pdos,
    );
    imported.says(&[
        "drive has no 2999h",
        "cannot hold -1",
        "only the signature",
        "`watchdog` has its default",
        "`transmission: 245` is left out",
        "a frame holds 64 bits",
        "11-bit identifiers only",
        "no such PDO",
        "no number at 2999h",
    ]);
    let held = [(2, 0x6081, 0), (3, 0x1A00, 0), (3, 0x1600, 0)];
    assert_eq!(
        held.map(|(node, index, sub)| imported.get(node, index, sub)),
        [7, 2, 1]
    );
}

#[test]
fn ids_and_names_that_clash_are_settled() {
    let node = |name, id| {
        format!("{name}: {{dcf: config/drive.eds, node_id: {id}, heartbeat_consumer: true}}\n")
    };
    let nodes = [
        node("type", 1),
        node("A1", 127),
        node("a_1", 4),
        node("again", 4),
        node("7", 5),
        node("轴", 6),
        node("inputs", 7),
        node("new", 255),
    ];
    let imported = Imported::of(&format!(
        "master: {{node_id: 1, heartbeat_producer: 10}}\n{}",
        nodes.concat()
    ));
    imported.says(&[
        "the host gets 126",
        "`again` is left out",
        "`new` is left out",
        "see that 500 kbit/s is right",
    ]);
    assert_eq!(imported.booted.nodes().len(), 6);
    assert_eq!(imported.get(1, 0x1016, 2), 126 << 16 | 30);
}

#[test]
fn paths_start_at_the_machine_file() {
    let folder = folder(include_str!("bus/ros.yml"));
    std::fs::create_dir(folder.path("out")).unwrap();
    for _ in 0..2 {
        folder.ok("import bus.yml -o out/cell.yaml");
    }
    assert!(folder.read("out/cell.drive.yaml").contains("../drive.eds"));
    folder.ok("check out/cell.yaml");
}

#[test]
fn a_failure_names_its_cause_and_writes_nothing() {
    let ros = include_str!("bus/ros.yml");
    for (bus, output, cause) in [
        (ros, "bus.yml", "would overwrite the input"),
        (ros, "drive.eds", "would overwrite the input"),
        (ros, "mine.yaml", "mine.drive.yaml is in the way"),
        (ros, "no/cell.yaml", "cannot find the folder"),
        (
            "a: {dcf: other.eds, node_id: 2}",
            "mine.yaml",
            "cannot find `other.eds`",
        ),
        (
            "a: {dcf: drive.eds, node_id: two}",
            "mine.yaml",
            "`node_id` must be a whole number",
        ),
        (
            "a: {dcf: drive.eds, node_id: 2, sdo: [{value: 1}]}",
            "mine.yaml",
            "needs an `index`",
        ),
        ("master: {node_id: 1}", "mine.yaml", "no node"),
        ("[1, 2]", "mine.yaml", "must be a map"),
    ] {
        let folder = folder(bus);
        folder.write("mine.yaml", "old");
        folder.write("mine.drive.yaml", "mine");
        let files = || {
            let paths = std::fs::read_dir(folder.path(""))
                .unwrap()
                .map(|it| it.unwrap().path());
            BTreeMap::from_iter(paths.map(|path| (path.clone(), std::fs::read(path).unwrap())))
        };
        let (before, run) = (files(), folder.run(&format!("import bus.yml -o {output}")));
        assert!(run.status != 0 && run.stderr.contains(cause), "{run:?}");
        assert!(files() == before, "{cause}");
    }
}

#[test]
#[ignore = "needs the machines in $CANOPEN_SHARED"]
fn real_machines_hold_what_dcfgen_would_leave_and_nothing_else() {
    let shared = std::env::var_os("CANOPEN_SHARED").unwrap();
    let machines = std::fs::read_dir(Path::new(&shared).join("machines")).unwrap();
    let mut compared = 0;
    for machine in machines
        .map(|it| it.unwrap().path())
        .filter(|it| it.is_dir())
    {
        let imported = Imported::new(&Folder::new(), &machine.join("bus.yml"));
        if let Ok(writes) = std::fs::read_to_string(machine.join("dcfgen.tsv")) {
            imported.holds(&writes);
            compared += 1;
        }
    }
    assert!(compared >= 8);
}
