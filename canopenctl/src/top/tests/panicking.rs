#[path = "../../../tests/on_the_bus/pty.rs"]
mod pty;

use std::io::Read;
use std::process::Command;
use std::{env, thread};

use super::super::terminal::Screen;

const AS_CHILD: &str = "TOP_TEST_PANICS";

/// The test starts itself on a pseudo-terminal, and there takes the screen and panics.
#[test]
fn a_panic_in_any_thread_gives_the_screen_back_before_its_message() {
    if env::var_os(AS_CHILD).is_some() {
        let screen = Screen::take().unwrap();
        assert!(thread::spawn(|| panic!("a bug")).join().is_err());
        // Nothing is dropped, so all is left to the hook.
        std::process::exit(if screen.is_ours() { 1 } else { 7 });
    }
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--nocapture", "a_panic_in_any_thread"]);
    command.env(AS_CHILD, "1").env("RUST_BACKTRACE", "0");
    let (mut child, mut master, slave) = pty::spawn(command);
    assert_eq!(child.wait().unwrap().code(), Some(7));
    let mut output = Vec::new();
    // It ends with the error that nothing more is there.
    master.read_to_end(&mut output).ok();
    let output = String::from_utf8_lossy(&output);
    let (_, after) = output.split_once(pty::LEAVE_SCREEN).unwrap();
    assert!(after.contains("a bug") && pty::is_cooked(&slave));
}
