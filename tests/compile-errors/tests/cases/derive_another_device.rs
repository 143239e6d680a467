use canopen_runtime::Tpdo;

canopen_runtime::include_device!(pump);
canopen_runtime::include_device!(plain_drive);

#[derive(Tpdo)]
#[pdo(device = pump::Device)]
struct Layout {
    #[pdo(pump::FLOW)]
    flow: u16,
    #[pdo(plain_drive::TRIM)]
    trim: i16,
}

fn main() {}
