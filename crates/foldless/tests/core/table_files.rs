//! Reading wavetable files, written here with the traits of those that people have.

use foldless::{Table, TableError};
use std::f64::consts::TAU;
use std::{env, fs, process};

/// Multiples of 1/128, which every encoding holds exactly.
fn samples(count: usize) -> Vec<f32> {
    (0..count)
        .map(|index| ((TAU * index as f64 / 97.0).sin() * 100.0).round() as f32 / 128.0)
        .collect()
}

fn words(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [name, &words(&[body.len() as u32])[..], body, &vec![0; body.len() % 2]].concat()
}

/// Its block align is wrong, as in Surge's exports.
fn format(code: u32, channels: u32, bits: u32) -> Vec<u8> {
    words(&[code | channels << 16, 44_100, 0, 77 | bits << 16])
}

fn encoded(samples: &[f32], code: u32, channels: usize, bits: usize) -> Vec<u8> {
    let first = |&sample: &f32| match (code, bits) {
        (3, 32) => sample.to_le_bytes().to_vec(),
        (3, _) => f64::from(sample).to_le_bytes().to_vec(),
        (_, 8) => vec![(sample * 128.0 + 128.0) as u8],
        _ => ((sample * 2f32.powi(31)) as i32).to_le_bytes()[4 - bits / 8..].to_vec(),
    };
    samples
        .iter()
        .flat_map(|sample| [first(sample), vec![0x33; (channels - 1) * bits / 8]].concat())
        .collect()
}

/// Its RIFF size is wrong too.
fn riff(chunks: &[Vec<u8>]) -> Vec<u8> {
    [b"RIFF\x04\x03\x02\x01WAVE".to_vec(), chunks.concat()].concat()
}

fn wav(count: usize, before: &[Vec<u8>], after: &[Vec<u8>]) -> Vec<u8> {
    riff(&[
        chunk(b"JUNK", &[0; 27]),
        chunk(b"fmt ", &format(1, 1, 16)),
        before.concat(),
        chunk(b"data", &encoded(&samples(count), 1, 1, 16)),
        after.concat(),
    ])
}

fn wt(size: u32, frames: u32, flags: u32, body: &[u8]) -> Vec<u8> {
    [b"vawt", &words(&[size, frames | flags << 16])[..], body].concat()
}

fn looped(start: u32, end: u32) -> Vec<u8> {
    chunk(b"smpl", &words(&[0, 0, 0, 60, 0, 0, 0, 1, 0, 0, 0, start, end, 0, 0]))
}

fn cues(places: &[u32]) -> Vec<u8> {
    let points = places.iter().flat_map(|&place| words(&[0, 0, 0, 0, 0, place]));
    chunk(b"cue ", &[words(&[places.len() as u32]), points.collect()].concat())
}

/// A plain header that claims 24 bits in 4 bytes.
fn padded(data: &[u8]) -> Vec<u8> {
    riff(&[chunk(b"fmt ", &words(&[1 | 1 << 16, 44_100, 0, 4 | 24 << 16])), chunk(b"data", data)])
}

/// Frames that go from a sine to a saw.
fn morph(frames: usize, size: usize) -> Vec<f32> {
    let sample = |index: usize| {
        let (phase, share) =
            ((index % size) as f64 / size as f64, (index / size) as f64 / frames as f64);
        (0.8 * ((1.0 - share) * (TAU * phase).sin() + share * (1.0 - 2.0 * phase))) as f32
    };
    (0..frames * size).map(sample).collect()
}

fn floats(samples: &[f32], chunks: &[Vec<u8>]) -> Vec<u8> {
    riff(&[
        chunk(b"fmt ", &format(3, 1, 32)),
        chunk(b"data", &encoded(samples, 3, 1, 32)),
        chunks.concat(),
    ])
}

#[track_caller]
fn assert_is(file: &[u8], given: Option<usize>, clean: &[f32], frame_size: usize) -> Table {
    let table = Table::from_bytes(file, given).unwrap();
    assert_eq!(
        (table.frames(), table.frame_size()),
        (clean.len().div_ceil(frame_size), frame_size)
    );
    assert!(table.as_floats() == Table::new(clean, Some(frame_size)).unwrap().as_floats());
    table
}

#[track_caller]
fn assert_holds(file: &[u8], count: usize, frame_size: usize) {
    let (table, clean) = (
        Table::from_bytes(file, None).unwrap(),
        Table::new(&samples(count), Some(frame_size)).unwrap(),
    );
    assert_eq!((table.frame_size(), table.frames()), (frame_size, count.div_ceil(frame_size)));
    assert!(table.as_floats() == clean.as_floats());
}

#[test]
fn every_encoding_gives_the_same_table() {
    for (code, bits) in [(1, 8), (1, 16), (1, 24), (1, 32), (3, 32), (3, 64)] {
        for channels in [1, 2, 5] {
            let data =
                chunk(b"data", &encoded(&samples(601), code, channels as usize, bits as usize));
            let extensible =
                [format(0xfffe, channels, bits), words(&[22 | bits << 16, 0, code, 0, 0, 0])]
                    .concat();
            for format in [format(code, channels, bits), extensible] {
                assert_holds(&riff(&[chunk(b"fmt ", &format), data.clone()]), 601, 601);
            }
        }
    }
    let halved: Vec<f32> = samples(48).iter().map(|sample| sample / 2.0).collect();
    assert_holds(
        &wt(8, 6, 0, &[encoded(&samples(48), 3, 1, 32), b"<wtmeta/>".into()].concat()),
        48,
        8,
    );
    assert_holds(&wt(8, 6, 4, &encoded(&halved, 1, 1, 16)), 48, 8);
    assert_holds(&wt(8, 6, 12, &encoded(&samples(48), 1, 1, 16)), 48, 8);
    assert_holds(&wt(8, 7, 1, &encoded(&samples(48), 3, 1, 32)), 48, 8);
}

#[test]
fn the_frame_size_comes_from_the_first_source_that_has_one() {
    let sources = [
        (chunk(b"clm ", b"<!>0256 10000000 wavetable\0\0\0"), 256),
        (chunk(b"uhWT", &words(&[0, 8, 128])), 128),
        (cues(&(0..16).map(|frame| 64 * frame).collect::<Vec<_>>()), 64),
        (chunk(b"srge", &words(&[1, 32])), 32),
        (chunk(b"srgo", &words(&[1, 16])), 16),
        (looped(0, 511), 512),
    ];
    for (first, &(_, size)) in sources.iter().enumerate() {
        let chunks: Vec<_> =
            sources[first..].iter().rev().map(|(chunk, _)| chunk.clone()).collect();
        assert_holds(&wav(1024, &chunks, &[]), 1024, size);
        assert_holds(&wav(1024, &[], &chunks), 1024, size);
        let chosen = Table::from_bytes(&wav(1024, &chunks, &[]), Some(8)).unwrap();
        assert!(chosen.frame_size() == 8 && !chosen.frame_size_is_a_guess());
    }
    for (count, size) in [(16_384, 256), (6144, 2048), (600, 600), (8191, 8191)] {
        assert_holds(&wav(count, &[], &[]), count, size);
        assert!(Table::from_bytes(&wav(count, &[], &[]), None).unwrap().frame_size_is_a_guess());
    }
}

#[test]
fn untidy_files_load() {
    let no_loop = chunk(b"smpl", &[0; 60]);
    assert_holds(&wav(600, &[no_loop, cues(&[]), cues(&[0, 10, 30])], &[vec![1, 2, 3]]), 600, 600);
    assert_holds(&wav(1023, &[chunk(b"srge", &words(&[1, 256]))], &[]), 1023, 256);
    assert_holds(&wav(512, &[looped(0, 512)], &[]), 512, 512);
    assert_holds(&wav(1024, &[looped(0, 512)], &[]), 1024, 512);
    let piped = riff(&[
        chunk(b"fmt ", &format(1, 1, 16)),
        b"data\xff\xff\xff\xff".into(),
        encoded(&samples(600), 1, 1, 16),
    ]);
    assert_holds(&piped, 600, 600);
    let odd = Table::new(&[f32::NAN, 1.0, f32::NEG_INFINITY], None).unwrap();
    assert!(odd.as_floats() == Table::new(&[0.0, 1.0, 0.0], None).unwrap().as_floats());
}

#[test]
fn an_editor_s_loop_or_cues_say_nothing_of_frames() {
    let overtones =
        |index: usize| (TAU * ((index / 2048 + 1) * index) as f64 / 2048.0).sin() as f32;
    for clean in [morph(4, 2048), morph(16, 2048), (0..8192).map(overtones).collect()] {
        let end = clean.len() as u32;
        let tags = [
            looped(0, end - 1),
            looped(0, end),
            cues(&[0, end]),
            cues(&[0, end - 1]),
            cues(&[1000, 1512]),
            cues(&[0, 512]),
        ];
        for tag in tags {
            assert!(assert_is(&floats(&clean, &[tag]), None, &clean, 2048).frame_size_is_a_guess());
        }
    }
    let pulse: Vec<f32> = (0..4096).map(|index| f32::from(index < 200)).collect();
    assert_is(&floats(&pulse, &[looped(0, 4095)]), None, &pulse, 4096);
}

#[test]
fn the_samples_show_a_frame_size_that_nothing_states() {
    let shapes = [
        (32, 256),
        (8, 2048),
        (32, 1024),
        (1, 4096),
        (64, 256),
        (2, 2048),
        (9, 512),
        (4, 4096),
        (1, 8192),
        (1, 2048),
    ];
    for (frames, size) in shapes {
        let clean = morph(frames, size);
        assert!(assert_is(&floats(&clean, &[]), None, &clean, size).frame_size_is_a_guess());
    }
    // Frames that are all one overtone repeat sooner, and are still frames of 2048.
    let overtone: Vec<f32> =
        (0..6144).map(|index| (TAU * f64::from(index) / 256.0).sin() as f32).collect();
    assert_is(&floats(&overtone, &[]), None, &overtone, 2048);
    assert_is(&floats(&overtone[..2048], &[]), None, &overtone[..2048], 2048);
}

#[test]
fn an_end_that_is_long_or_short_gives_the_whole_frames() {
    for (frames, size) in [(1, 2048), (4, 2048), (10, 2048), (64, 256)] {
        let clean = morph(frames, size);
        let (first, last) = (&clean[..2], &clean[clean.len() - 1..]);
        for given in [None, Some(size)] {
            for longer in [
                [&clean, &first[..1]].concat(),
                [&clean, first].concat(),
                [last, &clean, first].concat(),
            ] {
                assert!(assert_is(&floats(&longer, &[]), given, &clean, size).notes().is_empty());
            }
            let short = &clean[..clean.len() - 1];
            assert_is(&floats(short, &[]), given, short, size);
            if given.is_some() || frames > 4 {
                let table =
                    assert_is(&floats(&[&clean, &clean[..100]].concat(), &[]), given, &clean, size);
                assert!(table.notes()[0].starts_with("its last 100 samples"));
            }
        }
    }
}

#[test]
fn headers_as_recorders_and_editors_leave_them() {
    let (format, data) = (chunk(b"fmt ", &format(1, 1, 16)), encoded(&samples(1024), 1, 1, 16));
    let unpadded = [b"clm ", &words(&[7])[..], b"<!>0256"].concat();
    assert_holds(&wav(1024, std::slice::from_ref(&unpadded), &[]), 1024, 256);
    assert_holds(&wav(1024, &[[&unpadded[..], b"X"].concat()], &[]), 1024, 256);
    assert_holds(&riff(&[format.clone(), b"data\0\0\0\0".into(), data.clone()]), 1024, 1024);
    let sizes = chunk(b"ds64", &words(&[0, 0, 2048, 0, 1024, 0, 0]));
    let long = [
        &b"RF64\xff\xff\xff\xffWAVE"[..],
        &sizes,
        &format,
        b"data\xff\xff\xff\xff",
        &data,
        &chunk(b"clm ", b"<!>0512"),
    ];
    assert_holds(&long.concat(), 1024, 512);

    let packed = encoded(&samples(600), 1, 1, 24);
    let widened = |pad: fn(&[u8]) -> [u8; 4]| packed.chunks(3).flat_map(pad).collect::<Vec<_>>();
    let sign =
        |three: &[u8]| [three[0], three[1], three[2], if three[2] < 0x80 { 0 } else { 0xff }];
    for data in [
        widened(|three| [0, three[0], three[1], three[2]]),
        widened(|three| [three[0], three[1], three[2], 0]),
        widened(sign),
        packed.clone(),
    ] {
        assert_holds(&padded(&data), 600, 600);
    }
    let one_shot = Table::from_bytes(&wt(8, 6, 1, &encoded(&samples(48), 3, 1, 32)), None).unwrap();
    assert!(one_shot.notes()[0].contains("one-shot"));
}

#[test]
fn a_bad_file_gets_its_cause_and_allocates_next_to_nothing() {
    let claiming = |size: u32| {
        riff(&[chunk(b"fmt ", &format(1, 1, 16)), b"data".into(), words(&[size, 0, 0])])
    };
    let files = [
        (vec![], "it is empty"),
        (wav(0, &[], &[]), "it is empty"),
        (b"not a sound".into(), "not a WAV or .wt file"),
        (b"FORM\0\0\0\0AIFFCOMM".into(), "but AIFF; convert it to WAV, or read it into a buffer"),
        (b"fLaC\0\0\0\x22".into(), "but FLAC; convert it to WAV"),
        (b"{\"author\":\"\"}".into(), ".vitaltable; export it from Vital as a .wav"),
        (
            padded(
                &(0..4000u32)
                    .flat_map(|n| (n * n).wrapping_mul(0x9e37_79b1).to_le_bytes())
                    .collect::<Vec<_>>(),
            ),
            "24 bits in 4 bytes",
        ),
        (b"RIFF".into(), "cut off"),
        (wav(2048, &[], &[])[..3000].into(), "cut off"),
        (claiming(0xf000_0000), "cut off"),
        (wt(16_384, 60_000, 0, &[0; 64]), "cut off"),
        (wt(8, 7, 0, &[0; 192]), "cut off"),
        (riff(&[chunk(b"fmt ", &format(2, 1, 4)), chunk(b"data", &[0; 64])]), "neither integers"),
        (riff(&[chunk(b"fmt ", &format(1, 0, 16)), chunk(b"data", &[0; 64])]), "neither integers"),
        (wav(10_000, &[], &[]), "give a frame size"),
        (
            wav(200, &[chunk(b"clm ", b"<!>0300")], &[]),
            "its 200 samples are not 1 to 1024 whole frames of 300",
        ),
        (wav(4096, &[chunk(b"clm ", b"<!>0002")], &[]), "not 1 to 1024 whole frames of 2"),
        (wav(64, &[chunk(b"srge", &words(&[1, 99_999]))], &[]), "frame size of 99999"),
        (wav(1, &[], &[]), "frame size of 1"),
        (
            riff(&[chunk(b"fmt ", &format(1, 1, 8)), chunk(b"data", &vec![0; (1 << 22) + 2048])]),
            "at most 4194304",
        ),
    ];
    for (file, cause) in files {
        let mut message = String::new();
        let allocations = allocation_counter::measure(|| {
            message = Table::from_bytes(&file, None).unwrap_err().to_string()
        });
        assert!(
            message.contains(cause) && allocations.bytes_max < 100_000,
            "{message}, not {cause}"
        );
    }
}

#[test]
fn a_path_may_have_spaces_and_accents() {
    let folder = env::temp_dir().join(format!("foldless {} é", process::id()));
    fs::create_dir_all(&folder)
        .and_then(|()| fs::write(folder.join("scie à main.WAV"), wav(600, &[], &[])))
        .unwrap();
    assert_eq!(Table::read(folder.join("scie à main.WAV"), None).unwrap().frame_size(), 600);
    for path in [folder.join("missing.wav"), folder.clone()] {
        assert!(matches!(Table::read(path, None), Err(TableError::Io(_))));
    }
    fs::remove_dir_all(folder).unwrap();
}

/// `FOLDLESS_FUZZ=10000000` makes this a fuzzer.
#[test]
fn a_mangled_file_is_refused_or_gives_a_finite_table() {
    let tags = [
        chunk(b"clm ", b"<!>0032"),
        cues(&[0, 32]),
        chunk(b"srge", &words(&[1, 32])),
        looped(0, 31),
    ];
    let originals = [
        wav(64, &tags, &[]),
        wav(64, &[], &tags[1..]),
        wav(64, &tags[3..], &[]),
        wt(16, 2, 0, &encoded(&samples(32), 3, 1, 32)),
        padded(&encoded(&samples(32), 1, 1, 32)),
        riff(&[
            chunk(b"ds64", &words(&[0, 0, 64, 0])),
            chunk(b"fmt ", &format(1, 1, 16)),
            b"data\xff\xff\xff\xff".into(),
            vec![7; 99],
        ]),
        floats(&morph(9, 256), &[looped(0, 2303)]),
    ];
    let (rounds, mut rng, mut loaded) = (
        env::var("FOLDLESS_FUZZ").map_or(3000, |text| text.parse().unwrap()),
        fastrand::Rng::with_seed(1),
        0,
    );
    for round in 0..rounds {
        let mut file = originals[round % originals.len()].clone();
        for _ in 0..rng.usize(1..6) {
            let at = rng.usize(..file.len() - 4);
            match rng.u8(..8) {
                0 => file.truncate(at.max(8)),
                1 => file.insert(at, rng.u8(..)),
                2 | 3 => {
                    file[at..at + 4].copy_from_slice(&words(&[
                        [0, 1, u32::MAX, 1 << 31, 0xfffe][rng.usize(..5)]
                    ]))
                }
                _ => file[at] = rng.u8(..),
            }
        }
        if let Ok(table) = Table::from_bytes(&file, None) {
            assert!(table.as_floats().iter().all(|weight| weight.is_finite()), "round {round}");
            loaded += 1;
        }
    }
    assert!(loaded > rounds / 10 && loaded < rounds);
}
