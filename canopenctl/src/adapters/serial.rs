//! The serial ports, any of which may be an slcan adapter.

use std::{io, path::Path};

use serialport::{SerialPortInfo, SerialPortType};

use super::row::{Row, attribute, devices, sorted};

pub const KIND: &str = "slcan";

/// Lists the ports without opening them. `classes` is Linux's `/sys/class`.
pub fn list(classes: Option<&Path>) -> io::Result<Vec<Row>> {
    let terminals = classes.map(|classes| classes.join("tty"));
    // `serialport` panics without this folder.
    terminals.as_deref().map(devices).transpose()?;
    Ok(rows(serialport::available_ports()?, terminals.as_deref()))
}

fn rows(ports: Vec<SerialPortInfo>, terminals: Option<&Path>) -> Vec<Row> {
    let is_usable = |port: &SerialPortInfo| {
        let name = port.port_name.trim_start_matches("/dev/");
        // Linux has files for UARTs that are not fitted, and macOS a second one for each port.
        let uart = terminals.and_then(|folder| attribute(&folder.join(name), "type"));
        uart.as_deref() != Some("0") && !name.starts_with("tty.")
    };
    let row = |port: SerialPortInfo| {
        let description = match port.port_type {
            SerialPortType::UsbPort(usb) => {
                let product = usb.product.unwrap_or_else(|| "serial port".into());
                format!("{product}, USB {:04x}:{:04x}", usb.vid, usb.pid)
            }
            SerialPortType::BluetoothPort => "serial port, Bluetooth".into(),
            _ => "serial port".into(),
        };
        Row::new(KIND, format!("{KIND}:{}", port.port_name), description)
    };
    sorted(ports.into_iter().filter(is_usable).map(row).collect())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn ports_that_are_not_fitted_or_listed_twice_are_left_out() {
        let terminals = tempfile::tempdir().unwrap();
        for (name, uart) in [("ttyS0", "4\n"), ("ttyS1", "0\n")] {
            fs::create_dir(terminals.path().join(name)).unwrap();
            fs::write(terminals.path().join(name).join("type"), uart).unwrap();
        }
        let port = |name: &str| SerialPortInfo {
            port_name: name.into(),
            port_type: SerialPortType::Unknown,
        };
        let ports = "/dev/ttyS1 /dev/ttyS0 COM10 COM3 /dev/tty.usbmodem1 /dev/cu.usbmodem1";
        let rows = rows(ports.split(' ').map(port).collect(), Some(terminals.path()));
        assert_eq!(
            Vec::from_iter(rows.iter().map(|row| &*row.bus)).join(" "),
            "slcan:/dev/cu.usbmodem1 slcan:/dev/ttyS0 slcan:COM3 slcan:COM10"
        );
    }

    #[test]
    fn a_system_without_the_folder_of_terminals_is_an_error() {
        let classes = tempfile::tempdir().unwrap();
        let error = list(Some(classes.path())).err().unwrap();
        assert!(error.to_string().starts_with("cannot read"), "{error}");
    }
}
