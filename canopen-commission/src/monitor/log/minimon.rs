//! The traces of IXXAT's MiniMon.

use canopen_runtime::protocol::candump::InvalidRecord;

use super::fields::{self, BAD_DATA, BAD_TIME, ONLY_BUS, Read, Seen};

#[derive(Debug, Default)]
pub struct MiniMon {
    /// Whether its first line was seen, and the names of the columns not yet.
    in_heading: bool,
    /// The bases of the identifiers and of the data.
    radices: Option<(u32, u32)>,
}

impl MiniMon {
    /// `None` for a line of another format.
    pub fn read(&mut self, line: &str) -> Option<Read> {
        let cells = line
            .split([';', ','])
            .map(|cell| cell.trim_matches(['"', ' ']));
        let cells: Vec<_> = cells.collect();
        match *cells.as_slice() {
            _ if line.starts_with("ASCII Trace IXXAT") => self.in_heading = true,
            ["Time", id, "Format", "Flags", data] => {
                self.in_heading = false;
                self.radices = radix(id).zip(radix(data));
            }
            [time, id, format, flags, data] if fields::time_of_day(time).is_some() => {
                // There is no length, so only the closing mark shows that the data is whole.
                if line.matches('"').count() % 2 == 1 || line.ends_with("\";") {
                    return Some(Err(BAD_DATA));
                }
                return Some(self.record([time, id, format, flags, data]).map(Some));
            }
            _ if self.in_heading => {
                let (name, value) = line.split_once(": ")?;
                if name == "Overruns" && value.trim() != "0" {
                    return Some(Err(InvalidRecord::Event("MiniMon has dropped frames")));
                }
            }
            _ => return None,
        }
        Some(Ok(None))
    }

    fn record(&self, [time, id, format, flags, data]: [&str; 5]) -> Result<Seen, InvalidRecord> {
        let (id_radix, radix) = self.radices.ok_or(InvalidRecord::Form(
            "a MiniMon trace needs its line of column names, which says `(hex)` or `(dec)`",
        ))?;
        let id = match format {
            "Std" | "Ext" => fields::id(id, id_radix, format == "Ext")?,
            _ => return Err(InvalidRecord::Form("the format must be Std or Ext")),
        };
        let words: Vec<_> = data.split_whitespace().collect();
        let mut flags = flags.split_whitespace().filter(|&flag| flag != "Self");
        let frame = match (flags.next(), flags.next(), words.as_slice()) {
            (None, _, _) => fields::data_frame(id, words.len(), &words, radix)?.0,
            (Some("Rtr"), None, [.., "DLC", "=", length]) => {
                fields::remote_frame(id, fields::length(length, 10)?)?
            }
            _ => {
                return Err(InvalidRecord::Form(
                    "the flags are not those of a data or remote frame",
                ));
            }
        };
        Ok(Seen {
            time: fields::time_of_day(time).ok_or(BAD_TIME)?,
            interface: ONLY_BUS.into(),
            frame,
        })
    }
}

fn radix(column: &str) -> Option<u32> {
    match column.rsplit(' ').next()? {
        "(hex)" => Some(16),
        "(dec)" => Some(10),
        _ => None,
    }
}
