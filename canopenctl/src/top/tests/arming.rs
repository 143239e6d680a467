use super::*;

const HEARTBEAT: (u16, u8) = (0x1017, 0);

#[test]
fn an_entry_is_written_only_when_armed_and_in_its_unit() {
    let mut bench = Bench::new("isv2-can@1");
    let node = bench.sim.node(1).unwrap();
    bench.writes();
    bench.press("/producer heartbeat\n\n").shows("not armed");
    bench
        .press("An")
        .shows("LISTENING")
        .press("Ay")
        .shows("ARMED: node 1");
    bench
        .press("\n2 kg\n")
        .shows("New value: 2 kg")
        .press("\x1b\n70000\n\x1b\n\n");
    assert_eq!(bench.writes(), []);

    bench
        .press("\n0.1 s\n")
        .shows("Wrote Producer heartbeat time = 100 ms");
    assert_eq!(
        (node.get(HEARTBEAT).unwrap(), bench.writes().len()),
        (100, 1)
    );
    bench.wait(0.3).shows("rw 100 ms");
}

#[test]
fn what_is_read_only_or_starts_a_motion_cannot_be_edited() {
    let mut bench = Bench::new("isv2-can@1");
    bench.press("Ay/6041h\n\n").shows("is read-only");
    for entry in ["6040h", "60ffh"] {
        bench
            .press(&format!("/{entry}\n\n"))
            .shows("can start a motion")
            .lacks("New value");
    }
}

#[test]
fn the_arming_ends_by_itself() {
    type Cause = fn(&mut Bench);
    let causes: [(Cause, &str); 5] = [
        (
            |bench| _ = bench.press("]"),
            "another node or axis was chosen",
        ),
        (
            |bench| bench.sim.node(1).unwrap().set_silent(true),
            "the node is lost",
        ),
        (
            |bench| bench.sim.node(1).unwrap().reboot(),
            "the node has restarted",
        ),
        (
            |bench| _ = bench.send("201#0600"),
            "another master has begun to command",
        ),
        (
            |bench| bench.network.sleep(Duration::from_secs(121)),
            "no key was pressed",
        ),
    ];
    for (cause, why) in causes {
        let mut bench = Bench::new("isv2-can@1,isv2-can@2");
        bench.press("5Ay").wait(0.3).shows("ARMED");
        cause(&mut bench);
        bench
            .wait(2.0)
            .shows("ASKING")
            .shows(&format!("disarmed: {why}"));
        bench.writes();
        bench.press("3e→");
        assert_eq!(bench.writes(), [], "{why}");
    }
}

#[test]
fn a_drive_that_another_master_commands_takes_no_command() {
    let mut bench = Bench::new("isv2-can@1");
    bench
        .send("201#0000")
        .press("3A")
        .shows("Another master commands this node");
    bench.writes();
    bench
        .press("ye")
        .shows("ARMED")
        .shows("another master commands this drive");
    assert_eq!(bench.writes(), []);
}

#[test]
fn another_product_than_the_machines_is_neither_decoded_as_it_nor_armed() {
    let mut bench = Bench::cell();
    bench.sim.node(3).unwrap().set((0x1018, 2), 77).unwrap();
    bench.writes();
    bench
        .press("]]Ay")
        .wait(0.5)
        .lacks("ARMED")
        .shows("another device");
    bench.press("3Aye").wait(0.2).lacks("ARMED");
    assert_eq!(bench.writes(), []);
}

#[test]
fn a_node_that_is_armed_before_it_is_identified_is_commanded_by_its_description() {
    let mut bench = Bench::unknown("tmcm-1240@7");
    bench
        .press("3Ay")
        .wait(0.3)
        .press("e")
        .shows("(6083h:00) is 0");

    // This one has no identity.
    let mut bench = Bench::unknown("isv2-can@7");
    bench
        .press("3Ay")
        .wait(0.3)
        .shows("CiA 402")
        .press("e")
        .shows("--node 7 --device");
}

#[test]
fn a_fault_is_shown_in_words_and_reset() {
    let mut bench = Bench::new("isv2-can@1");
    bench.axis(1).raise_fault(0x3211);
    bench
        .press("3Ay")
        .wait(0.6)
        .shows("[Fault]")
        .shows("Now 3211h");
    bench
        .press("e")
        .shows("the drive has a fault")
        .shows("f resets it");
    bench.axis(1).clear_fault();
    bench
        .press("f")
        .wait(0.5)
        .shows("Reset the fault 3211h")
        .lacks("[Fault]");
    assert!(!bench.axis(1).has_torque());
}
