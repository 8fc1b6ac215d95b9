// Any wave, from a table in a buffer.
// SPDX-License-Identifier: GPL-3.0-or-later

WavetableOsc : FoldlessUGen {
	*ar { |table = -1, freq = 440, phase = 0, pos = 0, sync = 0, mul = 1, add = 0|
		^this.multiNew('audio', table, freq, phase, pos, sync).madd(mul, add)
	}
	*kr { |table = -1, freq = 440, phase = 0, pos = 0, sync = 0, mul = 1, add = 0|
		^this.multiNew('control', table, freq, phase, pos, sync).madd(mul, add)
	}
}
