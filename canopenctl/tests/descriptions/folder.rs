//! A folder of files to run `canopenctl` in.

use std::{fs, path::PathBuf, process::Command};

pub const BUNDLED: [&str; 5] = [
    "zimmer-acs40",
    "zimmer-acs60",
    "tmcm-1240",
    "isv2-can",
    "esimot",
];

pub const PUMP: &str = "\
[DeviceInfo]
VendorName=Acme
VendorNumber=0x1A2
ProductName=Pump
[1014]
ParameterName=COB-ID EMCY
DataType=0x0007
AccessType=RW
DefaultValue=$NODEID+0x80
[2000]
ParameterName=Offset
DataType=0x0003
AccessType=rww
DefaultValue=0xFFFE
LowLimit=-10
HighLimit=10
PDOMapping=1
";

/// Holds `pump.eds`, which has no fault, and `sloppy.eds`, which has a junk default in line 14.
pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("pump.eds", PUMP);
        folder.write("sloppy.eds", PUMP.replace("0xFFFE", "4x0"));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_canopenctl"));
        command
            .current_dir(&self.0)
            .args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        Run {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// What a command that must succeed prints.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!(run.status, 0, "{arguments}: {}", run.stderr);
        run.stdout
    }

    /// Asserts that a command ends with `status`, prints no result, and names `cause`.
    #[track_caller]
    pub fn fails(&self, arguments: &str, status: i32, cause: &str) {
        let run = self.run(arguments);
        assert_eq!((run.status, &*run.stdout), (status, ""), "{arguments}");
        assert!(run.stderr.contains(cause), "{arguments}: {}", run.stderr);
    }

    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(&format!("inspect --json {arguments}"))).unwrap()
    }
}
