// Exact harmonics with an adjustable roll-off.
// SPDX-License-Identifier: GPL-3.0-or-later

DsfSaw : FoldlessUGen {
	*ar { |freq = 440, phase = 0, bright = 0.5, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, bright).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, bright = 0.5, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, bright).madd(mul, add)
	}
}

DsfSquare : FoldlessUGen {
	*ar { |freq = 440, phase = 0, width = 0.5, bright = 0.5, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, width, bright).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, width = 0.5, bright = 0.5, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, width, bright).madd(mul, add)
	}
}
