//! Signs that an entry of which nothing is stated is no setting.
//!
//! A false alarm costs the user an `--include`; a miss may move a machine. So the net is wide.

use canopen_codegen::model::{Access, Description, Entry};
use heck::ToSnakeCase;

use crate::spelling::fold;

/// Words of an action or a live value, wherever they stand in a name.
const ACTIVE: &str = "actual boot bootloader calibrate clear cmd command commands controlword \
    demand erase execute flash jog output outputs password preset presetwert reboot reset restart \
    restore save setpoint simulation simulator sollwert store target teach trigger unlock";

/// Words of an action when a name starts or ends with them.
const IMPERATIVE: &str = "apply go load move run set start stop tune autotune write";

/// Last words of a name that may be a word of command bits, or a target.
const STEERING: &str = "control ctrl flag reference";

/// Last words that make a name one of a parameter: an output's polarity is no output.
const QUALIFIERS: &str = "config configuration current delay filter function gain index \
    limit mapping mask offset polarity scaling source threshold time timeout tolerance type window";

/// Parts of a name, with its spaces taken out, that no qualifier makes harmless.
const PHRASES: &str = "nodeid nodenumber nodeaddress canid canaddress busaddress stationaddress \
    baud bitrate controlword setpoint targetcurrent motorenable driveenable enablemotor \
    enableupgrade servoon referencevalue";

pub(super) fn is_doubtful(description: &Description, entry: &Entry, is_drive: bool) -> bool {
    // A drive's tuning is often mappable; any other device maps what it is to put out.
    let is_output = entry.mappable.in_rpdo() && (!is_drive || entry.access == Access::Rww);
    let mappings = description.objects.range(0x1600..0x1800);
    let mut mapped = (mappings.flat_map(|(_, mapping)| &mapping.entries))
        .flat_map(|field| [&field.default, &field.configured])
        .filter_map(|value| u32::try_from(value.as_ref()?.as_integer()?).ok());
    let group = description.objects.get(&entry.address.index);
    is_output
        || entry.access == Access::Rwr
        || mapped.any(|field| description.communication.pdo.field(field).address == entry.address)
        || sounds_active(&entry.name)
        || group.is_some_and(|group| sounds_active(&group.name))
}

fn sounds_active(name: &str) -> bool {
    let snake = name.to_snake_case();
    let words: Vec<_> = (snake.split(|c: char| !c.is_alphabetic()))
        .filter(|word| !word.is_empty())
        .collect();
    let among = |list: &str, word: &&str| list.split(' ').any(|listed| listed == *word);
    let folded = fold(name);
    let qualified = match words.as_slice() {
        // "Command current" and "Output current" are live values; "Start current" is not.
        [.., before, "current"] => !among(ACTIVE, before),
        [.., last] => among(QUALIFIERS, last),
        [] => false,
    };
    let mut ends = words.first().into_iter().chain(words.last());
    PHRASES.split(' ').any(|phrase| folded.contains(phrase))
        || words == ["enable"]
        || words.last().is_some_and(|last| among(STEERING, last))
        || words.windows(2).any(|pair| pair == ["digital", "out"])
        || words
            .first()
            .is_some_and(|first| among("clear erase reset restore save store", first))
        || !qualified && words.iter().any(|word| among(ACTIVE, word))
        || !qualified && ends.any(|word| among(IMPERATIVE, word))
}

#[cfg(test)]
mod tests {
    use super::sounds_active;

    #[test]
    fn names_of_actions_targets_and_bus_settings_raise_doubt() {
        let doubtful = "Enter Boot Mode; Node_ID; EuCanBitRate; ErrReset; Store_Motor_Data; \
            Set Actual Position; Outputs1...8; Macro command; Enable; Password Key; Clear time; \
            Target current; Output current; Eu_SetPoint; Start autotuning; Motor enable; \
            Device Control; Velocity reference value; Write content to register; Digital Out (8b)";
        for name in doubtful.split("; ") {
            assert!(sounds_active(name), "{name}");
        }
        let harmless = "Velocity Kp; Digital Output Polarity; Trigger time; Maximum current; \
            Enable drive delay time; Offset; Restored; Profile start velocity 1; ";
        for name in harmless.split("; ") {
            assert!(!sounds_active(name), "{name}");
        }
    }
}
