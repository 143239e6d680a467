//! What a restore writes, and its account of that when the bus or the node fails.

use std::{collections::BTreeMap, ops::ControlFlow};

use canopen_codegen::model::{Address, Value};
use canopen_codegen::{Description, Loader};
use canopen_commission::{
    Error, Omission, RestoreError, RestoreOptions, RestorePlan, RestoreReport, backup, command_nmt,
    read_value,
};
use canopen_runtime::cia402::State;
use canopen_runtime::{NmtCommand, NmtState, Node};
use canopen_sim::{Disturbance, SimNode, Simulator};

pub struct Bench {
    sim: Simulator,
    pub drive: SimNode,
    pub node: Node,
    pub description: Description,
}

impl Bench {
    pub fn new(description: &Description, id: u8) -> Self {
        let sim = Simulator::new();
        Self {
            drive: sim.add(description.clone(), id).unwrap(),
            node: sim.network().node(id).unwrap(),
            description: description.clone(),
            sim,
        }
    }

    /// A backup, as it reads back from its DCF.
    pub fn backup(&self) -> Description {
        let backup = backup(&self.node, &self.description, |_, _| {}).unwrap();
        assert_eq!(backup.lost, []);
        load(&backup.file.to_dcf())
    }

    pub fn plan(&self, file: &Description) -> Result<RestorePlan<'_>, Error> {
        let options = RestoreOptions::default();
        RestorePlan::new(&self.node, &self.description, file, &options, |_, _| {})
    }

    pub fn restore(&self, file: &Description) -> Result<RestoreReport, Box<RestoreError>> {
        let plan = self.plan(file).unwrap();
        plan.apply(|_, _| ControlFlow::Continue(()))
    }

    pub fn value(&self, at: Address) -> Value {
        read_value(&self.node, self.description.entry(at).unwrap()).unwrap()
    }

    fn enable(&self) {
        for word in [6_u16, 7, 15] {
            self.node.download_as((0x6040, 0), word).unwrap();
            self.sim.advance(std::time::Duration::from_millis(500));
        }
        let state = self.drive.axis(0).unwrap().state();
        assert_eq!(state, State::OperationEnabled);
    }
}

pub fn load(dcf: &str) -> Description {
    Loader::new().load_text("a.dcf", dcf).unwrap().description
}

pub fn with(mut file: Description, values: &[(u16, u8, i128)]) -> Description {
    for &(index, sub, value) in values {
        let entry = file.objects.get_mut(&index).unwrap().entry_mut(sub);
        entry.unwrap().configured = Some(Value::Integer(value));
    }
    file
}

/// A DCF with nothing but these entries, each as its section, type code and value.
fn sparse(entries: &[(&str, u8, &str)]) -> Description {
    let section = |(name, code, value): &(&str, u8, &str)| {
        format!(
            "[{name}]\nParameterName=P{name}\nDataType={code}\nAccessType=rw\nParameterValue={value}\n"
        )
    };
    load(&entries.iter().map(section).collect::<String>())
}

/// A TMCM-1240's backup that differs from the defaults in a PDO and in two other settings.
fn changed(tmcm: &Description) -> Description {
    let changes = [
        (0x2003, 0, 100),
        (0x607C, 0, -2000),
        (0x1A00, 0, 2),
        (0x1A00, 2, 0x606C_0020),
    ];
    with(Bench::new(tmcm, 1).backup(), &changes)
}

#[test]
fn with_every_writable_entry_changed_in_the_file_only_settings_are_written() {
    for drive in canopen_devices::DESCRIPTIONS {
        let bench = Bench::new(&crate::bundled(drive.name), 1);
        let mut file = bench.backup();
        let objects = file.objects.iter_mut();
        let entries = objects
            .filter(|(index, _)| matches!(index, 0x1003 | 0x1010 | 0x1011 | 0x2000..))
            .flat_map(|(_, object)| &mut object.entries)
            .filter(|entry| entry.access.is_writable() && entry.data_type.is_integer());
        for entry in entries {
            // As another tool would save it: a value for everything, and no flags.
            entry.refuse_download = false;
            let mut others = [&entry.high, &entry.low].into_iter().flatten();
            let other = others.find(|limit| Some(*limit) != entry.configured.as_ref());
            let other = other.or(entry.low.as_ref()).cloned();
            let described = bench.description.entry(entry.address).unwrap();
            let ends = described
                .allowed
                .iter()
                .flat_map(|run| [run.end(), run.start()]);
            let mut allowed = ends.map(|&end| Value::Integer(end.into()));
            let allowed = allowed.find(|end| Some(end) != entry.configured.as_ref());
            entry.configured = Some(allowed.or(other).unwrap_or(Value::Integer(1)));
        }
        let plan = bench.plan(&file).unwrap();
        assert!(plan.steps.len() > 5, "{}", drive.name);
        let forbidden: &[u16] = match drive.name {
            "tmcm-1240" => &[0x2700, 0x2701, 0x2704, 0x2705, 0x2706],
            "isv2-can" => &[0x2023, 0x2024, 0x2322, 0x2705, 0x3002, 0x3004, 0x4000],
            "esimot" => &[0x2004, 0x200D],
            _ => &[0x2129, 0x3000],
        };
        let everywhere = [
            0x1003, 0x1010, 0x1011, 0x6040, 0x6060, 0x6071, 0x607A, 0x60B0, 0x60C1, 0x60FF,
        ];
        for at in plan.steps.iter().map(|step| step.address) {
            let is_output = matches!((at.index, at.sub), (0x60FE, 1));
            let acts = is_output || forbidden.contains(&at.index) || everywhere.contains(&at.index);
            assert!(!acts, "{}: {at}", drive.name);
        }
    }
}

#[test]
fn a_value_that_sets_off_an_action_is_marked_in_a_backup_and_never_written() {
    let isv2 = crate::bundled("isv2-can");
    let (source, target) = (Bench::new(&isv2, 1), Bench::new(&isv2, 1));
    // Zero the revolution count, and tune the notch filter once.
    let commands = [(Address::new(0x2015, 0), 9), (Address::new(0x2200, 0), 1)];
    for (at, value) in commands {
        source.drive.set((at.index, at.sub), value).unwrap();
    }
    let file = source.backup();
    let plan = target.plan(&file).unwrap();
    assert_eq!(plan.steps, []);
    assert_eq!(
        plan.omitted,
        commands.map(|(at, _)| (at, Omission::Command))
    );
    for (at, _) in commands {
        assert!(file.entry(at).unwrap().refuse_download);
    }
}

#[test]
fn a_file_that_does_not_say_it_is_a_drives_is_treated_as_one() {
    let mut bench = Bench::new(&crate::bundled("tmcm-1240"), 1);
    let file = sparse(&[("6040", 6, "15"), ("60FF", 4, "900"), ("6083", 7, "777")]);
    bench.description = file.clone();
    let plan = bench.plan(&file).unwrap();
    let written: Vec<_> = plan.steps.iter().map(|step| step.address.index).collect();
    assert_eq!(written, [0x6083]);

    bench.enable();
    let refusal = bench.restore(&file).unwrap_err();
    assert!(matches!(refusal.cause, Error::NotDisabled { .. }));
    assert_ne!(bench.drive.get((0x6083, 0)).unwrap(), 777);
}

#[test]
fn no_cob_id_of_one_node_is_given_to_another_unasked() {
    let mut tmcm = crate::bundled("tmcm-1240");
    // A vendor's own formula, whose low bits are not the node id.
    let fourth = tmcm.objects.get_mut(&0x1403).unwrap().entry_mut(1).unwrap();
    fourth.default = Some(Value::NodeRelative(0x4000_0240));
    let mut file = with(Bench::new(&tmcm, 1).backup(), &[(0x1401, 1, 0x4000_01A5)]);
    let other = Bench::new(&tmcm, 2);
    let refusal = other.plan(&file).unwrap_err().to_string();
    assert!(
        refusal.ends_with("node 1 and node 2 would both use 1A5h"),
        "{refusal}"
    );

    let mut options = RestoreOptions::default();
    options.include.insert(Address::new(0x1401, 1));
    let plan = RestorePlan::new(&other.node, &tmcm, &file, &options, |_, _| {});
    plan.unwrap()
        .apply(|_, _| ControlFlow::Continue(()))
        .unwrap();
    let id = |index| other.drive.get((index, 1)).unwrap() & 0x7FF;
    assert_eq!(
        [0x1400, 0x1401, 0x1403, 0x1800].map(id),
        [0x202, 0x1A5, 0x242, 0x182]
    );

    file.commissioning.node_id = None;
    let refusal = other.plan(&file).unwrap_err().to_string();
    assert!(refusal.contains("201h is that of node 1"), "{refusal}");
}

#[test]
fn a_node_is_started_again_unless_its_pdos_changed() {
    let tmcm = crate::bundled("tmcm-1240");
    let bench = Bench::new(&tmcm, 1);
    command_nmt(&bench.node, NmtCommand::Start).unwrap();
    let report = bench.restore(&with(bench.backup(), &[(0x6083, 0, 777)]));
    assert!(!report.unwrap().left_pre_operational);
    assert_eq!(bench.drive.nmt_state(), NmtState::Operational);

    assert!(bench.restore(&changed(&tmcm)).unwrap().left_pre_operational);
    assert_eq!(bench.drive.nmt_state(), NmtState::PreOperational);
}

#[test]
fn it_stops_when_the_drive_is_enabled_or_restarts_meanwhile() {
    let tmcm = crate::bundled("tmcm-1240");
    let file = changed(&tmcm);
    let reboot: fn(&Bench) = |bench| bench.drive.reboot();
    for (event, cause) in [(reboot, "restart"), (Bench::enable, "Operation Enabled")] {
        let bench = Bench::new(&tmcm, 1);
        let stopped = bench.plan(&file).unwrap().apply(|done, _| {
            if done == 3 {
                event(&bench);
            }
            ControlFlow::Continue(())
        });
        let stopped = stopped.unwrap_err();
        assert!(stopped.to_string().contains(cause), "{stopped}");
        assert_eq!(stopped.report.written.len(), 3);
    }
}

#[test]
fn the_caller_can_stop_it_between_two_writes() {
    let tmcm = crate::bundled("tmcm-1240");
    let bench = Bench::new(&tmcm, 1);
    let plan = bench.plan(&changed(&tmcm)).unwrap();
    let stopped = plan.apply(|done, _| match done {
        2 => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    });
    let stopped = stopped.unwrap_err();
    assert_eq!(stopped.cause, Error::Interrupted);
    assert_eq!(stopped.report.not_written, plan.steps[2..]);
    assert_eq!(bench.value(plan.steps[2].address), plan.steps[2].old);
}

#[test]
fn whichever_write_gets_no_answer_the_report_is_true_and_a_second_run_finishes() {
    let tmcm = crate::bundled("tmcm-1240");
    let file = changed(&tmcm);
    let steps = Bench::new(&tmcm, 1).plan(&file).unwrap().steps;
    assert_eq!(steps.len(), 7);
    for (lost, step) in steps.iter().enumerate() {
        let bench = Bench::new(&tmcm, 1);
        let confirmation = Disturbance::drop().with_id(0x581);
        let confirmation = confirmation.when(|frame| frame.data().first() == Some(&0x60));
        let injection = bench.sim.inject(confirmation.skipping(lost as u64));
        let report = bench.restore(&file).unwrap_err().report;
        assert_eq!(injection.hits(), 1, "a write must not be repeated");
        injection.remove();

        assert_eq!(report.written, steps[..lost]);
        assert_eq!(report.unconfirmed.as_ref(), Some(step));
        assert_eq!(report.not_written, steps[lost + 1..]);
        let untouched = steps.iter().rev().map(|step| (step.address, &step.old));
        let made = steps[..=lost].iter().map(|step| (step.address, &step.new));
        for (at, value) in untouched.chain(made).collect::<BTreeMap<_, _>>() {
            assert_eq!(bench.value(at), *value, "{at}");
        }

        bench.restore(&file).unwrap();
        assert_eq!(bench.plan(&file).unwrap().steps, []);
    }
}

#[test]
fn a_value_that_the_node_confirms_but_does_not_keep_is_a_failure() {
    let tmcm = crate::bundled("tmcm-1240");
    let bench = Bench::new(&tmcm, 1);
    let stopped = bench.plan(&changed(&tmcm)).unwrap().apply(|_, _| {
        bench.drive.set((0x2003, 0), 99).unwrap();
        ControlFlow::Continue(())
    });
    let cause = stopped.unwrap_err().to_string();
    assert!(
        cause.contains("2003h:00 Maximum current: holds 99"),
        "{cause}"
    );
}

#[test]
fn a_reversed_mapping_comes_back_as_the_device_had_it() {
    let text = "version: 1
communication: {pdo: {mapping_reversed: true}}
standard: {0x1800: {subs: [1, 2]}, 0x1A00: {subs: [1, 2], maps: [0x6041]}, 0x6041: , 0x6064: }";
    let drive = Loader::new().load_text("a.yaml", text).unwrap().description;
    let bench = Bench::new(&drive, 1);
    let file = with(bench.backup(), &[(0x1A00, 0, 2), (0x1A00, 2, 0x2000_6064)]);
    bench.restore(&file).unwrap();
    let held = [0, 1, 2].map(|sub| bench.drive.get((0x1A00, sub)).unwrap());
    assert_eq!(held, [2, 0x1000_6041, 0x2000_6064]);
}
