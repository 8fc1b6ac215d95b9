// A resonant low-pass that acts before sampling.
// SPDX-License-Identifier: GPL-3.0-or-later

AnalogSaw : FoldlessUGen {
	*ar { |freq = 440, phase = 0, cutoff = 2000, res = 0, sync = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, cutoff, res, sync).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, cutoff = 2000, res = 0, sync = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, cutoff, res, sync).madd(mul, add)
	}
}

AnalogSquare : FoldlessUGen {
	*ar { |freq = 440, phase = 0, width = 0.5, cutoff = 2000, res = 0, sync = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, width, cutoff, res, sync).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, width = 0.5, cutoff = 2000, res = 0, sync = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, width, cutoff, res, sync).madd(mul, add)
	}
}

AnalogTri : FoldlessUGen {
	*ar { |freq = 440, phase = 0, width = 0.5, cutoff = 2000, res = 0, sync = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, width, cutoff, res, sync).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, width = 0.5, cutoff = 2000, res = 0, sync = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, width, cutoff, res, sync).madd(mul, add)
	}
}
