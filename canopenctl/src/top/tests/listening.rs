use super::*;

#[test]
fn not_one_frame_is_sent_until_the_user_asks() {
    let mut bench = Bench::cell();
    bench.sim.node(2).unwrap().reboot();
    bench.axis(3).raise_fault(0x3210);
    // Every key on every page, but for those that say that they ask: a, s, r, and y after A.
    let keys = (' '..='~').chain("←→↑↓⇲\n\x1b".chars());
    for letter in keys.filter(|letter| !"asr".contains(*letter)) {
        for page in '1'..='5' {
            bench.session.app.input(&Input {
                events: [page, letter, '\x1b'].map(key).into(),
                at: bench.network.now(),
            });
        }
        bench.wait(0.02);
    }
    bench.input(vec![Event::Paste("aAye".into())]).wait(1.0);
    bench.shows("LISTENING").shows("sent 0");
    assert_eq!(bench.network.statistics().sent, 0);

    bench.press("1a").wait(0.2).shows("ASKING");
    let sent = bench.network.statistics().sent;
    assert!(sent > 0);
    bench.press("a").wait(0.1).shows("LISTENING");
    let sent = bench.network.statistics().sent;
    bench.press("2345").wait(1.0);
    assert_eq!(bench.network.statistics().sent, sent);
}

#[test]
fn asking_writes_nothing() {
    let mut bench = Bench::cell();
    bench.writes();
    bench.press("s").wait(0.5).shows("Found 5 nodes");
    for keys in ["2", "⇲\n1\n", "3", "edf →←", "c"] {
        bench.press(keys).wait(0.4);
    }
    assert_eq!(bench.writes(), []);
    assert!(!bench.axis(1).has_torque());
}

#[test]
fn a_machines_pdos_are_decoded_by_its_plan_and_marked_until_they_are_read() {
    let bus = args("sim", Some(CELL)).open().unwrap();
    let sim = bus.sim.clone().unwrap();
    stand_in::boot(&sim, &sim.network(), bus.machine.as_deref()).unwrap();
    // The boot is over before top starts.
    bus.network.sleep(STEP);
    let mut bench = Bench::cold(Site::new(bus));
    bench.has_sync = true;
    bench.axis(1).place(12_500);
    bench.wait(0.3).shows("~Switch On Disabled ~12500 counts");
    bench
        .press("a")
        .wait(0.5)
        .shows("Switch On Disabled 12.500 mm")
        .lacks("~");
}

#[test]
fn a_machines_inputs_are_shown_by_name() {
    let mut bench = Bench::cell();
    bench.sim.node(10).unwrap().set((0x6000, 1), 2).unwrap();
    bench.wait(0.1).shows("door_closed=0 start_button=1");
    bench.has_sync = false;
    bench.wait(1.0).shows("door_closed=?0 start_button=?1");
}

#[test]
fn values_go_stale_when_they_stop_coming_and_at_once_when_the_node_restarts() {
    let mut bench = Bench::cell();
    bench.press("3").shows("[Switch On Disabled]").lacks("?0");
    bench.has_sync = false;
    bench
        .wait(0.8)
        .shows("Position ?0 counts")
        .shows("State ?Switch On Disabled");
    bench.lacks("[Switch").lacks("■");

    bench.has_sync = true;
    bench.wait(0.1).shows("Position 0 counts");
    bench.has_sync = false;
    bench.send("701#00").shows("Position ?0 counts");
}

#[test]
fn a_silent_node_is_lost_and_comes_back() {
    let mut bench = Bench::cell();
    bench.sim.node(2).unwrap().set_silent(true);
    bench
        .wait(2.0)
        .shows("LOST 2 s ?Switch On Disabled")
        .shows("lost: its heartbeat has stopped");
    bench.shows("5 Events +1").press("5").lacks("+1").press("1");
    bench.sim.node(2).unwrap().set_silent(false);
    bench
        .wait(0.2)
        .lacks("LOST")
        .shows("y (node 2) heard again");
}

#[test]
fn another_master_is_warned_of_and_its_reads_are_shown() {
    let mut bench = Bench::new("isv2-can@1");
    bench.app().model.owns_sync = false;
    bench
        .lacks("Another master")
        .send("080#")
        .shows("Another master is on the bus: SYNC");
    bench.send("201#0000").send("601#4017100000000000");
    bench.shows("SYNC, RPDOs, SDO requests");
    bench.press("/1017\n").shows("rw 200 ms").shows("sent 0");
    // What it writes is not taken for the value.
    bench.send("601#2B17100064000000").shows("rw ?200 ms");
    bench.wait(3.1).lacks("Another master");
}

#[test]
fn a_question_waits_while_another_master_has_the_nodes_channel() {
    let mut bench = Bench::new("isv2-can@1");
    bench
        .send("601#4000100000000000")
        .press("a")
        .wait(0.8)
        .shows("sent 0");
    bench.wait(0.5).lacks("sent 0");
}

#[test]
fn an_unknown_node_is_found_and_described_by_its_identity() {
    let mut bench = Bench::unknown("tmcm-1240@7");
    bench
        .wait(1.0)
        .shows("> 7 -")
        .press("3")
        .shows("Press a to ask it");
    bench
        .press("1a")
        .wait(0.5)
        .shows("tmcm-1240")
        .shows("Switch On Disabled");
}

#[test]
fn a_stopped_node_is_not_asked_and_not_lost() {
    let mut bench = Bench::new("isv2-can@1");
    bench.send("000#0201").wait(0.3).press("a").wait(3.0);
    bench.shows("stopped").shows("sent 0").lacks("lost");
}

#[test]
fn a_scale_is_dropped_when_another_master_may_have_changed_it() {
    let mut bench = Bench::cell();
    bench
        .press("a")
        .wait(0.5)
        .press("a3")
        .shows("Position 0.000 mm");
    bench
        .send("601#23082000E8030000")
        .wait(0.1)
        .shows("Position 0 counts");
}

#[test]
fn the_load_counts_each_frame_at_its_longest() {
    let mut bench = Bench::cold(Site::new(args("sim:tmcm-1240@1", None).open().unwrap()));
    bench.app().model.traffic.bit_rate = Some(125_000);
    for _ in 0..210 {
        bench.send("1A5#0000000000000000");
    }
    // 100 frames of 135 bits.
    bench.shows("load 11 % 100 frames/s");
}
