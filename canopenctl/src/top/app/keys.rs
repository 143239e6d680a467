//! What each key does.

use canopen_runtime::Instant;
use ratatui::crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::{App, Page, Prompt, SPANS};
use crate::top::messages::{Effect, Order};

/// No keyboard repeats so fast that more jog keys than this come together.
const MOST_AT_ONCE: usize = 3;
const LONGEST_TEXT: usize = 1000;

/// What the terminal has sent in one go, and when.
pub struct Input {
    pub events: Vec<Event>,
    pub at: Instant,
}

fn is_jog_key(code: KeyCode) -> bool {
    matches!(code, KeyCode::Left | KeyCode::Right)
}

fn pressed(event: &Event) -> Option<KeyEvent> {
    (event.as_key_event()).filter(|key| key.kind != KeyEventKind::Release)
}

impl App {
    pub fn input(&mut self, input: &Input) {
        // The screen may have been blocked, and the arming have ended meanwhile.
        self.settle();
        let keys = input.events.iter().filter_map(pressed);
        let is_heap = keys.filter(|key| is_jog_key(key.code)).count() > MOST_AT_ONCE;
        for event in &input.events {
            match (event, pressed(event)) {
                (_, Some(key)) => self.key(key, input.at, is_heap),
                // Pasted text is never taken for commands.
                (Event::Paste(text), _) => text.chars().for_each(|c| self.type_in(c)),
                _ => {}
            }
            self.settle();
        }
    }

    fn key(&mut self, key: KeyEvent, at: Instant, is_heap: bool) {
        (self.armed_mut().into_iter()).for_each(|armed| armed.last_key = at);
        let can_jog = self.prompt.is_none() && matches!(self.page, Page::Drive | Page::Chart);
        if can_jog && is_jog_key(key.code) {
            return self.jog(key.code == KeyCode::Right, at, is_heap);
        }
        self.notice = None;
        self.end_jog();
        // Windows gives AltGr as Ctrl and Alt together.
        let modifiers = key.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT);
        match (modifiers, key.code) {
            (KeyModifiers::CONTROL, KeyCode::Char('c')) => self.has_quit = true,
            (KeyModifiers::CONTROL, KeyCode::Char('u')) => {
                self.text().into_iter().for_each(String::clear);
            }
            (KeyModifiers::CONTROL, KeyCode::Char('h')) => self.answer(KeyCode::Backspace),
            (KeyModifiers::CONTROL | KeyModifiers::ALT, _) => {}
            (_, code) if self.prompt.is_some() => self.answer(code),
            (_, code) => self.anywhere(code),
        }
    }

    /// The text that is being typed.
    fn text(&mut self) -> Option<&mut String> {
        match self.prompt.as_mut()? {
            Prompt::Search => Some(&mut self.search),
            Prompt::Edit(_, text) | Prompt::Save(text) => Some(text),
            Prompt::Help | Prompt::Details | Prompt::Arm(_) => None,
        }
    }

    fn type_in(&mut self, letter: char) {
        if let Some(text) = self.text().filter(|text| text.len() < LONGEST_TEXT) {
            // A line end between two pasted numbers must not make one number of them.
            text.push(if letter.is_control() { ' ' } else { letter });
        }
        if matches!(self.prompt, Some(Prompt::Search)) {
            self.objects.row = 0;
        }
    }

    fn answer(&mut self, code: KeyCode) {
        let is_search = matches!(self.prompt, Some(Prompt::Search));
        match (code, self.text()) {
            (KeyCode::Char(letter), Some(_)) => self.type_in(letter),
            (KeyCode::Backspace, Some(text)) => drop(text.pop()),
            (KeyCode::Enter | KeyCode::Esc, _) | (_, None) => match (self.prompt.take(), code) {
                (Some(Prompt::Arm(id)), KeyCode::Char('y' | 'Y')) => self.arm(id),
                (Some(Prompt::Search), KeyCode::Esc) => self.search.clear(),
                (Some(Prompt::Edit(item, text)), KeyCode::Enter) => self.write(item, text),
                (Some(Prompt::Save(name)), KeyCode::Enter) => {
                    self.effects.push(Effect::Save(name.trim().into()));
                }
                (Some(Prompt::Help | Prompt::Details), KeyCode::Char(' '))
                    if self.armed().is_some() =>
                {
                    self.command(Order::Stop);
                }
                _ => {}
            },
            _ if is_search => self.scroll(code),
            _ => {}
        }
    }

    fn anywhere(&mut self, code: KeyCode) {
        let page = |by: usize| Page::ALL[(self.page as usize + by) % Page::ALL.len()];
        match code {
            KeyCode::Char('q') => self.has_quit = true,
            KeyCode::Char('?') | KeyCode::F(1) => self.prompt = Some(Prompt::Help),
            KeyCode::Char(digit @ '1'..='5') => {
                self.page = Page::ALL[digit as usize - '1' as usize]
            }
            KeyCode::Tab => self.page = page(1),
            KeyCode::BackTab => self.page = page(Page::ALL.len() - 1),
            KeyCode::Char('a') => self.toggle_asking(),
            KeyCode::Char('s') => self.scan(),
            KeyCode::Char('A') => self.toggle_arming(),
            KeyCode::Char(' ') => self.command(Order::Stop),
            KeyCode::Char('[') => self.select(self.nodes.row.saturating_sub(1)),
            KeyCode::Char(']') => self.select(self.nodes.row + 1),
            KeyCode::Esc if self.page == Page::Objects && !self.search.is_empty() => {
                self.search.clear();
            }
            KeyCode::Esc => self.disarm(""),
            _ => self.on_page(code),
        }
    }

    fn on_page(&mut self, code: KeyCode) {
        use KeyCode::{Char, Enter};
        match (self.page, code) {
            (Page::Nodes, Enter) if self.axis_entries().is_some() => self.page = Page::Drive,
            (Page::Nodes, Enter) => self.page = Page::Objects,
            (Page::Nodes | Page::Objects, Char('/')) => {
                (self.page, self.prompt) = (Page::Objects, Some(Prompt::Search));
                self.search.clear();
            }
            (Page::Objects, Enter) => self.edit(),
            (Page::Objects, Char('i')) => self.prompt = Some(Prompt::Details),
            (Page::Objects, Char('c')) => self.toggle_charted(),
            (Page::Objects, Char('r')) => {
                if let Some((id, item)) = self.selected.zip(self.item()) {
                    self.read_once(id, item.entry.address);
                }
            }
            (Page::Drive, Char('e')) => self.command(Order::Enable),
            (Page::Drive, Char('d')) => self.command(Order::Disable),
            (Page::Drive, Char('f')) => self.command(Order::ResetFault),
            (Page::Drive, Char('+' | '=')) => self.change_speed(1),
            (Page::Drive, Char('-')) => self.change_speed(-1),
            (Page::Drive, Char('x')) => self.axis = self.axis.saturating_add(1),
            (Page::Nodes | Page::Drive | Page::Chart, Char('c')) => self.chart_axis(),
            (Page::Chart, Char('+' | '=')) => self.span = (self.span + 1).min(SPANS.len() - 1),
            (Page::Chart, Char('-')) => self.span = self.span.saturating_sub(1),
            (Page::Chart, Char('p')) if self.paused.is_some() => self.paused = None,
            (Page::Chart, Char('p')) => self.pause(),
            (Page::Chart, Char('w')) => self.begin_saving(),
            (Page::Chart, Char('x') | KeyCode::Delete) => self.remove_series(),
            _ => self.scroll(code),
        }
    }

    fn scroll(&mut self, code: KeyCode) {
        let by = match code {
            KeyCode::Up | KeyCode::Char('k') => -1,
            KeyCode::Down | KeyCode::Char('j') => 1,
            KeyCode::PageUp => -self.rows.cast_signed(),
            KeyCode::PageDown => self.rows.cast_signed(),
            KeyCode::Home => isize::MIN,
            KeyCode::End => isize::MAX,
            _ => return,
        };
        let cursor = match self.page {
            Page::Nodes => return self.select(self.nodes.row.saturating_add_signed(by)),
            // The keys beside the jog keys must not change the node.
            Page::Drive => return,
            Page::Objects => &mut self.objects,
            Page::Chart => &mut self.series,
            Page::Events => &mut self.events,
        };
        cursor.row = cursor.row.saturating_add_signed(by);
    }

    fn select(&mut self, row: usize) {
        let mut ids = self.model.nodes.keys().copied();
        let id = ids.clone().nth(row).or(ids.next_back());
        if id != self.selected {
            (self.selected, self.axis) = (id, 0);
        }
    }
}
