//! Reads and writes operands, and says what is wrong with an address.

use rungs_framework::{Stop, Trap};

use super::breach::Breach;
use super::decode::{Place, ZERO};
use super::memory::{Ground, PAGE, ROOTS, STACK, slot};
use super::processor::{Manner, Processor};
use super::value::{Taint, Value};
use super::{Register, Size};

impl Processor {
    /// What an operand holds. Bits beyond `size` may be anything.
    #[inline(always)]
    pub fn get(&mut self, place: &Place, size: Size) -> Result<Value, Stop> {
        match *place {
            Place::Register(register) => match self.registers.get(register) {
                Value { bits, taint: Taint::HIGH_PART } if size <= Size::Word => Ok(bits.into()),
                value => Ok(value),
            },
            Place::Immediate(bits) => Ok(bits.into()),
            _ => {
                let address = self.address(place)?;
                self.load(address, size)
            }
        }
    }

    /// The same, for an instruction that does more than move it.
    #[inline(always)]
    pub fn take(&mut self, place: &Place, size: Size) -> Result<u64, Stop> {
        let value = self.get(place, size)?;
        self.rely_on(value)
    }

    /// The same for a whole register.
    #[inline(always)]
    pub fn take_register(&mut self, register: impl Into<u8>) -> Result<u64, Stop> {
        self.rely_on(self.registers.get(register))
    }

    #[inline(always)]
    pub fn put(&mut self, place: &Place, size: Size, value: impl Into<Value>) -> Result<(), Stop> {
        let mut value = value.into();
        let Place::Register(register) = *place else {
            let address = self.address(place)?;
            return self.store(address, size, value);
        };
        value.bits = size.unsigned(value.bits);
        if size <= Size::Word {
            let old = self.registers.get(register);
            value.bits |= old.bits - size.unsigned(old.bits);
            if value.taint == Taint::NONE && old.taint != Taint::NONE {
                value.taint = Taint::HIGH_PART;
            }
        }
        self.registers.set(register, value);
        Ok(())
    }

    /// Where an operand in memory lies.
    #[inline(always)]
    pub fn address(&mut self, place: &Place) -> Result<u64, Stop> {
        match *place {
            Place::Memory { base, index: ZERO, displacement, .. } => {
                Ok(self.take_register(base)?.wrapping_add(displacement))
            }
            _ => self.rarer_address(place),
        }
    }

    fn rarer_address(&mut self, place: &Place) -> Result<u64, Stop> {
        match *place {
            Place::Memory { base, index, scale, displacement } => {
                let scaled = self.take_register(index)?.wrapping_mul(scale.into());
                Ok(self.take_register(base)?.wrapping_add(scaled).wrapping_add(displacement))
            }
            Place::Field { base, offset, displacement } => {
                let variable = self.take_register(base)?.wrapping_add_signed(offset.into());
                Ok(self.take_word(variable)?.wrapping_add(displacement))
            }
            Place::Register(_) | Place::Immediate(_) => unreachable!("decoding refuses these"),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value) -> Result<(), Stop> {
        let top = self.take_register(Register::Rsp)?.wrapping_sub(8);
        self.store(top, Size::Quad, value)?;
        self.registers.set(Register::Rsp, top);
        Ok(())
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Result<Value, Stop> {
        let top = self.take_register(Register::Rsp)?;
        let value = self.load(top, Size::Quad)?;
        self.registers.set(Register::Rsp, top.wrapping_add(8));
        Ok(value)
    }

    /// The bits of a word of memory that the program relies on.
    pub fn take_word(&mut self, address: u64) -> Result<u64, Stop> {
        let value = self.load(address, Size::Quad)?;
        self.rely_on(value)
    }

    pub fn put_word(&mut self, address: u64, value: impl Into<Value>) -> Result<(), Stop> {
        self.store(address, Size::Quad, value.into())
    }

    #[inline(always)]
    pub fn load(&mut self, address: u64, size: Size) -> Result<Value, Stop> {
        match self.memory.load(address) {
            Some(value) if size == Size::Quad && address.is_multiple_of(8) => Ok(value),
            _ => self.load_bytes(address, size),
        }
    }

    #[inline(always)]
    pub fn store(&mut self, address: u64, size: Size, value: Value) -> Result<(), Stop> {
        let is_word = size == Size::Quad && address.is_multiple_of(8);
        if is_word && self.memory.store(address, value).is_some() {
            return Ok(());
        }
        self.store_bytes(address, size, value)
    }

    #[inline(never)]
    fn load_bytes(&mut self, address: u64, size: Size) -> Result<Value, Stop> {
        self.check_alignment(address, size)?;
        let mut value = Value::from(0);
        for byte in 0..size.bytes() {
            let address = address.wrapping_add(byte);
            let word = self.word_around(address, None)?;
            value.bits |= u64::from(word.bits.to_le_bytes()[address as usize % 8]) << (8 * byte);
            if word.taint != Taint::NONE {
                value.taint = word.taint;
            }
        }
        Ok(value)
    }

    /// A word has one taint, so it counts as set once any byte of it is.
    #[inline(never)]
    fn store_bytes(&mut self, address: u64, size: Size, value: Value) -> Result<(), Stop> {
        self.check_alignment(address, size)?;
        for (offset, byte) in (0..size.bytes()).zip(value.bits.to_le_bytes()) {
            let address = address.wrapping_add(offset);
            let old = self.word_around(address, None)?;
            let mut bytes = old.bits.to_le_bytes();
            bytes[address as usize % 8] = byte;
            let stays_set = size != Size::Quad && old.taint == Taint::NONE;
            let taint = if stays_set { Taint::NONE } else { value.taint };
            self.word_around(address, Some(Value { bits: u64::from_le_bytes(bytes), taint }))?;
        }
        Ok(())
    }

    /// Later passes give a slot or an object other neighbours, and other addresses to hold.
    fn check_alignment(&mut self, address: u64, size: Size) -> Result<(), Stop> {
        let straddles = address % 8 + size.bytes() > 8;
        if straddles && self.manner == Manner::Stop && !self.layout.is_complete {
            self.breach(Breach::Straddles)?;
        }
        Ok(())
    }

    /// The word that holds a byte, after putting `new` there if there is one.
    fn word_around(&mut self, address: u64, new: Option<Value>) -> Result<Value, Stop> {
        let usual = match new {
            Some(new) => self.memory.store(address, new).map(|()| new),
            None => self.memory.load(address),
        };
        if let Some(word) = usual {
            return Ok(word);
        }
        match self.memory.ground(address) {
            Ground::ReadOnly if new.is_some() => {
                let message = format!("the data at address {address:#x} cannot be written");
                return Err(self.trap(Trap::Memory, message));
            }
            Ground::Inside | Ground::ReadOnly => {}
            Ground::Beside if self.manner == Manner::Warn && slot(address) == ROOTS => {
                self.breach(Breach::Beside(address))?;
            }
            _ if let Some(stop) = self.overflow(address) => return Err(stop),
            Ground::Beside => self.breach(Breach::Beside(address))?,
            // A heap that starts empty looks like a space that has been left.
            Ground::Stale { .. } if self.collections == 0 && self.manner == Manner::Stop => {
                self.breach(Breach::Beside(address))?;
            }
            Ground::Stale { is_kept } => {
                self.breach(Breach::Stale)?;
                is_kept.then_some(()).ok_or_else(|| self.no_data(address))?;
            }
            Ground::Nothing => return Err(self.no_data(address)),
        }
        self.memory.touch(address, new)
    }

    /// The trap, if an address lies where a stack would grow to.
    fn overflow(&mut self, address: u64) -> Option<Stop> {
        let (region, slot) = (self.memory.region_near(address)?, slot(address));
        let is_near = address.abs_diff(region.start) < 1 << u32::BITS;
        match slot {
            // Linux would kill it. In a chain, a program must see this coming.
            STACK
                if self.manner == Manner::Stop
                    && (self.layout.is_complete || self.roots == STACK) =>
            {
                (is_near && address < region.start).then(|| self.no_data(address))
            }
            STACK if is_near && address < region.start => Some(Trap::Stack.into()),
            ROOTS if is_near && address >= region.end() => {
                let message = format!("the root stack is full: it has {} bytes", region.size);
                Some(self.trap(Trap::Stack, message))
            }
            _ => None,
        }
    }

    fn no_data(&mut self, address: u64) -> Stop {
        let near = self.memory.region_near(address).filter(|region| region.size > 0);
        let hint = match near.map(|region| address.wrapping_sub(region.end())) {
            _ if address < PAGE => ", as if a small number were taken for a pointer".to_owned(),
            Some(past @ ..PAGE) => format!(", {past} bytes past the end of a region"),
            _ => String::new(),
        };
        self.trap(Trap::Memory, format!("there is no data at address {address:#x}{hint}"))
    }
}
