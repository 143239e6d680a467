//! What comes late, from another master or by another way must not move a drive or drop its load.

use super::*;

fn keys(letters: &str) -> Vec<Event> {
    letters.chars().map(key).collect()
}

#[test]
fn a_held_key_does_not_undo_another_programs_stop() {
    let mut bench = Bench::cell();
    let axis = bench.axis(1);
    bench.press("3Aye").hold('→', 1.0);
    bench.send("601#2B4060000F010000").hold('→', 1.5);
    assert!(axis.velocity() == 0.0 && axis.has_torque());
    bench.press("5").shows("another master has begun");
}

#[test]
fn the_first_key_after_a_blocked_screen_meets_an_arming_that_has_ended() {
    for has_restarted in [true, false] {
        let mut bench = Bench::new("isv2-can@1");
        bench.press("Ay/1017\n\n100").writes();
        if has_restarted {
            bench.sim.node(1).unwrap().reboot();
        }
        let seconds = if has_restarted { 1 } else { 121 };
        bench.network.sleep(Duration::from_secs(seconds));
        bench.input(keys("\n"));
        assert_eq!(bench.writes(), []);
    }
}

#[test]
fn an_order_that_still_waits_when_the_arming_ends_is_dropped() {
    let mut bench = Bench::cell();
    bench.press("3Ay").writes();
    bench.input(keys("e]")).shows("the arming had ended");
    assert_eq!(bench.writes(), []);
}

#[test]
fn a_node_that_was_replaced_is_not_written_to_as_the_one_before() {
    let mut bus = args("sim:tmcm-1240@7", None).open().unwrap();
    let sim = bus.sim.replace(Simulator::new()).unwrap();
    let node = sim.node(7).unwrap();
    node.reboot();
    let mut bench = Bench::cold(Site::new(bus));
    bench.wait(1.0).press("a").wait(0.5).shows("tmcm-1240");
    bench.press("a/1017\n");
    node.reboot();
    bench.wait(1.0);
    node.set((0x1018, 1), 77).unwrap();
    bench.input(keys("Ay\n100\n")).lacks("ARMED");
    assert_eq!(node.get((0x1017, 0)).unwrap(), 0);
}

#[test]
fn only_the_page_that_shows_the_key_takes_the_torque_away() {
    let mut bench = Bench::cell();
    bench.press("3Aye");
    for page in ["1d", "2d", "4d", "5d"] {
        assert!(bench.press(page).axis(1).has_torque(), "{page}");
    }
}

#[test]
fn an_axis_that_was_left_holding_is_enabled_again_without_a_motion() {
    let mut bench = Bench::cell();
    for id in 1..=3 {
        let axis = bench.axis(id);
        bench.press("3Aye→").wait(1.0).press("A");
        let travelled = axis.distance_travelled();
        bench.press("Aye").wait(0.5).shows("ready at").press("]");
        assert_eq!(axis.distance_travelled(), travelled);
        assert!(axis.has_torque() && axis.torque_losses().is_empty());
    }
}

#[test]
fn a_write_to_a_drive_with_torque_is_warned_of_and_ends_the_jogging() {
    let mut bench = Bench::cell();
    let axis = bench.axis(1);
    bench.press("3Aye2/1016h:01\n").writes();
    bench.press("\n0\n").shows("has torque");
    assert_eq!(bench.writes(), []);
    // The jog's watchdog and scale may no longer be those of the drive.
    bench.press("\n0\n").shows("Wrote").press("3");
    bench.lacks("watchdog armed").hold('→', 1.0).press("A");
    assert!(axis.distance_travelled() == 0.0 && axis.has_torque());
    assert_eq!(axis.node().get((0x1016, 1)).unwrap(), 0);
}

#[test]
fn the_offsets_of_the_targets_cannot_be_edited() {
    let mut bench = jogging::drive("0x60B0: {}, 0x60B1: {}, 0x60B2: {}");
    bench.press("Ay");
    for entry in ["60b0h:", "60b1h:", "60b2h:"] {
        bench.press(&format!("/{entry}\n\n"));
        bench.shows("can start a motion");
    }
}

#[test]
fn a_controlword_cannot_be_edited_where_the_file_does_not_say_that_it_is_a_drive() {
    let mut bench = Bench::described(
        "version: 1\nname: plain\ndevice: {profile: 301}\nobjects:\n  \
         0x6040: {name: Control, type: u16, access: rw}\n  \
         0x6041: {name: Status, type: u16, access: ro}\n",
    );
    bench.press("Ay/6040h\n\n").shows("can start a motion");
}

#[test]
fn listening_is_shown_only_once_the_last_question_is_answered() {
    let mut bench = Bench::new("isv2-can@1");
    let at = bench.network.now();
    let events = keys("sa");
    bench.app().input(&Input { events, at });
    bench.lacks("LISTENING").wait(0.1).shows("LISTENING");
}

#[test]
fn a_chart_does_not_show_old_counts_in_a_new_scale() {
    let mut bench = Bench::cell();
    bench.press("ac").wait(1.0);
    let first = |bench: &mut Bench| bench.app().model.chart.series[0].points[0].0;
    let (start, changed) = (first(&mut bench), bench.network.now());
    bench.send("601#2B17100032000000").wait(2.0);
    assert_eq!(first(&mut bench), start);
    bench.send("601#23082000E8030000").wait(2.0);
    assert!(first(&mut bench) > changed);
}
