//! What a user names as a table: an array or a file.

use crate::pd::{Argument, Name};

#[derive(Clone, Copy)]
pub struct Source {
    pub name: Name,
    pub is_file: bool,
    /// 0 for the one that it states or suggests.
    pub frame_size: i32,
    /// Whether it is to be prepared while the old table plays on.
    pub in_background: bool,
}

fn without_flag(arguments: &[Argument]) -> (bool, &[Argument]) {
    match arguments {
        [Argument::Name(flag), rest @ ..] if flag.text() == "-async" => (true, rest),
        all => (false, all),
    }
}

impl Source {
    /// From the first creation arguments, if they name one; and the others.
    pub fn at_creation(arguments: &[Argument]) -> (Option<Self>, &[Argument]) {
        let (in_background, &[Argument::Name(name), ref numbers @ ..]) = without_flag(arguments)
        else {
            return (None, arguments);
        };
        let is_file = [".wav", ".wt"].iter().any(|end| name.text().to_lowercase().ends_with(end));
        (Some(Self { name, is_file, frame_size: 0, in_background }), numbers)
    }

    /// From the arguments of `open` or `set`. `set` alone names none.
    pub fn parse(is_file: bool, arguments: &[Argument]) -> Result<Option<Self>, String> {
        let (in_background, arguments) = without_flag(arguments);
        let (name, frame_size) = match *arguments {
            [] if !is_file => return Ok(None),
            [Argument::Name(name)] => (name, 0),
            [Argument::Name(name), Argument::Number(size)] => (name, size as i32),
            _ if is_file => return Err("usage: open [-async] file [frame size]".into()),
            _ => return Err("usage: set [-async] array [frame size]".into()),
        };
        Ok(Some(Self { name, is_file, frame_size, in_background }))
    }
}
