//! A habit as text, for the command line.

use std::str::FromStr;
use std::time::Duration;

use canopen_core::parse::{self, AddressDialect, Dialect};
use canopen_runtime::Address;

use super::Habit;
use crate::Error;

fn time(text: &str) -> Option<Duration> {
    match text.strip_suffix("ms") {
        Some(count) => number(count).map(Duration::from_millis),
        None => number(text.strip_suffix('s')?).map(Duration::from_secs),
    }
}

fn number<T: TryFrom<i128>>(text: &str) -> Option<T> {
    parse::integer(text, Dialect::CommandLine)
}

fn index(text: &str) -> Option<u16> {
    parse::index(text, AddressDialect::CommandLine)
}

fn entry(text: &str) -> Option<Address> {
    parse::address(text, AddressDialect::CommandLine)
}

/// Declares `read` from each habit with the readers of its values.
macro_rules! habits {
    ($($variant:ident $(($($reader:ident),*))?,)*) => {
        /// The habit whose name is `name`, without its underscores and in any case.
        fn read<'a>(name: &str, values: &mut impl Iterator<Item = &'a str>) -> Option<Habit> {
            // A habit that is missing from the list does not compile.
            let _ = |habit| match habit { $(Habit::$variant { .. } => (),)* };
            $(if name.eq_ignore_ascii_case(stringify!($variant)) {
                return Some(Habit::$variant $(($($reader(values.next()?)?),*))?);
            })*
            None
        }
    };
}

habits! {
    AutoReady, AutoEnable, NeedsMode, NeedsOperational, EnableTakes(time), ResetTakes(time),
    ResetNeedsEmptyHistory, DeafAfterEnable(time), LateStart(time), StatusBitsOn(number),
    StatusBitsOff(number), Coasts(number), NoModeChangeInHalt, NoModeChangeWhileEnabled,
    ModeChangeOnlyWhileEnabled, ModeChangeTakes(time), IgnoresHalt, IgnoresCyclicTargets,
    IgnoresRampBits, Slips(number),
    AcknowledgesAtEnable, AcknowledgesUntilDone, NeverAcknowledges, NeverReached, AlwaysReached,
    TargetTakes(time), DropsQueuedSetPoints, PushesWhenBlocked, Jitter(number),
    SettlesOff(number), Modulo, HomingNeverReached, HomingStopsAfter(time), Lacks(index),
    Mute(index), Locked(entry), RefusesValue(entry, number), RefusesAbove(entry, number),
    IgnoresWrites(entry), IgnoresValue(entry, number), RefusesMappedWrites, IgnoresMappedWrites,
    SdoClaimsFourBytes, SdoWithoutSize,
}

/// Reads the variant's name in snake case, with `=` before each value: `auto_ready`,
/// `enable_takes=300ms` or `refuses_value=0x6098=35`.
impl FromStr for Habit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut parts = text.split('=').map(str::trim);
        let name = parts.next().unwrap_or_default().replace(['_', '-'], "");
        let habit = read(&name, &mut parts).filter(|_| parts.next().is_none());
        habit.ok_or_else(|| Error::InvalidHabit(text.to_owned()))
    }
}
