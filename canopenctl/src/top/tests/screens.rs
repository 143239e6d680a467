use insta::assert_snapshot;
use ratatui::style::Color;

use super::*;

/// The count of frames sent follows the runtime's ways of reading, which are not under test here.
fn snapshot(bench: &mut Bench) -> String {
    let screen = bench.screen();
    let (header, rest) = screen.split_once('\n').unwrap();
    format!(
        "{}\n{rest}",
        header.split("  load").next().unwrap().trim_end()
    )
}

#[test]
fn each_page_at_80_by_24() {
    // Without this insta asks Cargo for the folder, and a cross-built test has no Cargo.
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/src/top/tests/snapshots"
    ));
    let _settings = settings.bind_to_scope();
    let mut bench = Bench::cell();
    assert_snapshot!("listening", bench.wait(1.6).screen());
    assert_snapshot!("help", snapshot(bench.press("?")));
    assert_snapshot!(
        "objects",
        snapshot(bench.press("?a/position\n↓↓").wait(1.0))
    );
    assert_snapshot!("arming", snapshot(bench.press("3A")));
    assert_snapshot!(
        "jogging",
        snapshot(bench.press("ye").wait(1.0).hold('→', 2.0))
    );
    assert_snapshot!(
        "chart",
        snapshot(bench.press("c--").wait(1.0).hold('←', 1.0).wait(0.5))
    );
    bench.axis(1).raise_fault(0x8611);
    assert_snapshot!("fault", snapshot(bench.press("3").wait(1.2)));
    bench.sim.node(10).unwrap().power_off();
    assert_snapshot!("events", snapshot(bench.wait(1.0).press("5↓")));
}

#[test]
fn any_size_is_drawn_and_without_colour_there_is_none() {
    let mut bench = Bench::cell();
    bench.axis(2).raise_fault(0x8611);
    bench.press("Ayc").wait(0.3);
    let sizes = [0, 1, 2, 3, 5, 13, 30]
        .map(|width| [0, 1, 2, 4, 6, 7, 9, 14].map(|height| (width, height)));
    for keys in [
        "1",
        "2",
        "i",
        "i/a",
        "\x1b/1017\n\nzz\n",
        "\x1b3",
        "4",
        "w",
        "\x1b5",
        "?",
        "?AA",
    ] {
        bench.press(keys);
        for (width, height) in sizes.into_iter().flatten().chain([(80, 24), (300, 90)]) {
            let buffer = bench.buffer(width, height, false);
            let mut colours = buffer.content.iter().flat_map(|cell| [cell.fg, cell.bg]);
            assert!(colours.all(|colour| colour == Color::Reset));
        }
    }
}

#[test]
fn an_empty_bus_says_what_to_do_on_every_page() {
    let mut bus = args("sim:tmcm-1240@1", None).open().unwrap();
    let sim = bus.sim.insert(Simulator::new());
    bus.network = sim.network();
    let mut bench = Bench::cold(Site::new(bus));
    for page in ["1", "2", "3"] {
        bench.press(page).press("↓⇲\n]x→ ").shows("Press s to scan");
    }
    bench
        .press("4xw")
        .shows("Nothing is charted")
        .press("A")
        .shows("no node to arm");
    bench.press("a").shows("No node answers");
}

#[test]
fn text_from_a_device_stays_text() {
    let mut bench = Bench::described(
        r#"
version: 1
name: odd
standard: {0x1000: {}, 0x1017: {}}
objects:
  0x2000: {name: "Label \e[2J", type: string, access: ro, description: "Rings \a and \u009b31m \u202Eback"}
  0x2001: {name: "=Speed \"<b>\"\e]0;x\a", type: u8, access: ro, unit: "m\e[5ms", default: 3}
"#,
    );
    let text = "\x1b]52;c;QQ==\x07\r\n宽宽\u{85}";
    bench
        .sim
        .node(1)
        .unwrap()
        .set_bytes((0x2000, 0), text.as_bytes())
        .unwrap();
    bench
        .press("a/label\n")
        .wait(0.3)
        .shows("Label \u{FFFD}[2J")
        .shows("\"\u{FFFD}]52;c;QQ==\u{FFFD}");
    bench.shows("Rings \u{FFFD} and \u{FFFD}31m \u{FFFD}back");
    for keys in ["", "/speed\nc", "\n", "4", "1", "5"] {
        let screen = bench.press(keys).wait(0.2).screen();
        assert!(
            !screen.replace('\n', "").contains(char::is_control),
            "{screen:?}"
        );
    }
    let folder = tempfile::tempdir().unwrap();
    for name in ["chart.csv", "chart.svg"] {
        bench.session.save(&folder.path().join(name));
        let saved = std::fs::read_to_string(folder.path().join(name)).unwrap();
        assert!(!saved.replace('\n', "").contains(char::is_control));
        assert!(
            saved.contains("node 1: =Speed \"\"<b>\"\"") || saved.contains("&lt;b&gt;"),
            "{saved}"
        );
    }
}

#[test]
fn a_chart_is_saved_in_its_units_and_over_no_file() {
    let mut bench = Bench::cell();
    bench.axis(1).place(12_500);
    bench.press("ac").wait(1.0);
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let mut save = |name: &str, outcome: &str| {
        let name = Event::Paste(path(name).display().to_string());
        bench
            .input(vec![key('w'), name, key('\n')])
            .shows(outcome)
            .press("\x1b");
    };
    save("a.csv", "Saved");
    save("a.SVG", "Saved");
    save("a.txt", "must end in .csv or .svg");
    save("missing/a.csv", "cannot write");
    std::fs::write(path("old.csv"), "kept").unwrap();
    save("old.csv", "give another name");

    let read = |name| std::fs::read_to_string(path(name)).unwrap();
    assert_eq!(read("old.csv"), "kept");
    assert_eq!(read("a.SVG").matches("stroke-linejoin").count(), 2);
    let csv = read("a.csv");
    assert_eq!(
        csv.lines().next().unwrap(),
        "time_s,\"x (node 1): Position actual value (mm)\",\"x (node 1): Velocity actual value (mm/s)\""
    );
    let column = |place| {
        csv.lines()
            .skip(1)
            .filter_map(move |row| row.split(',').nth(place)?.parse::<f64>().ok())
    };
    assert!(column(1).count() > 50 && column(1).all(|position| position == 12.5));
    assert!(column(2).count() > 50 && column(2).all(|velocity| velocity == 0.0));
    assert!(column(0).is_sorted());
}
