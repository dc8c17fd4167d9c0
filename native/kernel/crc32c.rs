//! CRC32C in HDFS's layout.

const TABLE: [u32; 256] = {
    let mut table = [0; 256];
    let mut bit = 0;
    while bit < 8 * 256 {
        let value = if bit % 8 == 0 { bit as u32 / 8 } else { table[bit / 8] };
        table[bit / 8] = value >> 1 ^ (value & 1) * 0x82F6_3B78;
        bit += 1;
    }
    table
};

/// The checksum of `chunk`, as HDFS stores it.
pub fn sum(chunk: &[u8]) -> [u8; 4] {
    let step = |crc: u32, &byte: &u8| crc >> 8 ^ TABLE[usize::from(crc as u8 ^ byte)];
    (!chunk.iter().fold(!0, step)).to_be_bytes()
}
