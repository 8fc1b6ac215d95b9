// Cheap and softer, with no overshoot.
// SPDX-License-Identifier: GPL-3.0-or-later

PtrSaw : FoldlessUGen {
	*ar { |freq = 440, phase = 0, sync = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, sync).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, sync = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, sync).madd(mul, add)
	}
}

PtrSquare : FoldlessUGen {
	*ar { |freq = 440, phase = 0, width = 0.5, sync = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, width, sync).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, width = 0.5, sync = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, width, sync).madd(mul, add)
	}
}

PtrTri : FoldlessUGen {
	*ar { |freq = 440, phase = 0, width = 0.5, sync = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, width, sync).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, width = 0.5, sync = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, width, sync).madd(mul, add)
	}
}
