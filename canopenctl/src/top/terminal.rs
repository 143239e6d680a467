//! The terminal: taken over, read, and given back however the program ends.

use std::io::{self, BufWriter, IsTerminal, Stdout};
use std::mem::ManuallyDrop;
use std::panic;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ratatui::backend::CrosstermBackend;
use ratatui::crossterm::event::{self, DisableBracketedPaste, EnableBracketedPaste, Event};
use ratatui::crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use ratatui::crossterm::{cursor, execute};
use ratatui::{Frame, Terminal};

/// Events that follow each other this closely have come together.
const TOGETHER: Duration = Duration::from_millis(2);
const MOST_TOGETHER: usize = 4096;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// The whole screen, until it is dropped or any thread panics.
pub struct Screen {
    /// Its own drop prints if the terminal is gone, and that panics.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
}

/// Whether the keys come from a terminal, and the output goes to one. One that has hung up is none.
pub fn is_there() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

impl Screen {
    pub fn take() -> io::Result<Self> {
        let output = BufWriter::with_capacity(1 << 16, io::stdout());
        let terminal = ManuallyDrop::new(Terminal::new(CrosstermBackend::new(output))?);
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            give_back();
            report(info);
        }));
        terminal::enable_raw_mode()?;
        IS_TAKEN.store(true, Ordering::SeqCst);
        let screen = Self { terminal };
        enter().map(|()| screen)
    }

    /// Takes the terminal again, after a shell may have had it. The next draw paints all of it.
    pub fn renew(&mut self) -> io::Result<()> {
        terminal::disable_raw_mode()?;
        terminal::enable_raw_mode()?;
        self.terminal.swap_buffers();
        enter()
    }

    /// False once a thread has panicked.
    pub fn is_ours(&self) -> bool {
        IS_TAKEN.load(Ordering::SeqCst)
    }

    pub fn draw(&mut self, render: impl FnOnce(&mut Frame<'_>)) -> io::Result<()> {
        self.terminal.draw(render).map(drop)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        give_back();
    }
}

fn enter() -> io::Result<()> {
    let clear = terminal::Clear(terminal::ClearType::All);
    execute!(io::stdout(), EnterAlternateScreen, clear)?;
    // Old Windows consoles lack it.
    execute!(io::stdout(), EnableBracketedPaste).ok();
    Ok(())
}

/// A terminal that takes none of this is gone.
fn give_back() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        terminal::disable_raw_mode().ok();
        execute!(io::stdout(), DisableBracketedPaste).ok();
        execute!(io::stdout(), LeaveAlternateScreen, cursor::Show).ok();
    }
}

/// Waits for an event, and gives it with those that have come with it.
pub fn read() -> io::Result<Vec<Event>> {
    let mut events = vec![event::read()?];
    while events.len() < MOST_TOGETHER && event::poll(TOGETHER)? {
        events.push(event::read()?);
    }
    Ok(events)
}
