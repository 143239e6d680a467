//! A pseudo-terminal of 80 by 24.

use std::fs::File;
use std::os::fd::OwnedFd;
use std::process::{Child, Command};

use rustix::fs::{Mode, OFlags};
use rustix::io::FdFlags;
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, LocalModes, Winsize};

pub const LEAVE_SCREEN: &str = "\x1b[?1049l";

/// Starts `command` on a new terminal, which does not become its controlling one. Gives the user's
/// end, which does not block, and the program's.
pub fn spawn(mut command: Command) -> (Child, File, OwnedFd) {
    let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    rustix::io::fcntl_setfd(&master, FdFlags::CLOEXEC).unwrap();
    pty::grantpt(&master).unwrap();
    pty::unlockpt(&master).unwrap();
    let name = pty::ptsname(&master, Vec::new()).unwrap();
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let slave = rustix::fs::open(name, flags, Mode::empty()).unwrap();
    rustix::io::ioctl_fionbio(&master, true).unwrap();
    let size = Winsize {
        ws_row: 24,
        ws_col: 80,
        ws_xpixel: 0,
        ws_ypixel: 0,
    };
    termios::tcsetwinsize(&slave, size).unwrap();
    let end = || slave.try_clone().unwrap();
    command
        .env("TERM", "xterm")
        .stdin(end())
        .stdout(end())
        .stderr(end());
    (command.spawn().unwrap(), master.into(), slave)
}

/// Whether it echoes and reads whole lines, as a shell leaves it.
pub fn is_cooked(slave: &OwnedFd) -> bool {
    let modes = termios::tcgetattr(slave).unwrap().local_modes;
    modes.contains(LocalModes::ICANON | LocalModes::ECHO)
}
