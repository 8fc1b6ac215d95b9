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

FoldlessTable : Buffer {
	*read { |server, path, frameSize = 0, action, bufnum|
		^this.new(server, bufnum: bufnum).read(path, frameSize, action)
	}
	*fromBuffer { |source, frameSize = 0, isWavetableFormat = false, action, bufnum|
		^this.new(source.server, bufnum: bufnum).fromBuffer(source, frameSize, isWavetableFormat, action)
	}
	*fromFrames { |server, frames, action, bufnum|
		^this.new(server, bufnum: bufnum).fromFrames(frames, action)
	}
	*fromPartials { |server, amplitudes, phases, action, bufnum|
		^this.new(server, bufnum: bufnum).fromPartials(amplitudes, phases, action)
	}

	read { |argPath, frameSize = 0, action|
		this.prSend([this.readMsg(argPath, frameSize)], action)
	}
	readMsg { |argPath, frameSize = 0|
		path = argPath.asString.standardizePath;
		^["/b_gen", bufnum, "foldlessRead", path, frameSize.asInteger]
	}

	fromBuffer { |source, frameSize = 0, isWavetableFormat = false, action|
		this.prSend([this.fromBufferMsg(source, frameSize, isWavetableFormat)], action)
	}
	fromBufferMsg { |source, frameSize = 0, isWavetableFormat = false|
		^["/b_gen", bufnum, "foldlessPrepare", source.asUGenInput, frameSize.asInteger, isWavetableFormat.asInteger]
	}

	// By way of a second buffer, so that the old table plays until the new one is ready.
	fromFrames { |frames, action|
		var messages, spare;
		frames = this.prCheckedFrames(frames);
		spare = server.nextBufferNumber(1);
		messages = this.fromFramesMsgs(frames, spare) ++ [["/b_free", spare]];
		this.prSend(messages, { server.bufferAllocator.free(spare); action.value(this) })
	}
	fromFramesMsgs { |frames, spare|
		var samples, pieces;
		frames = this.prCheckedFrames(frames);
		spare = (spare ? bufnum).asUGenInput;
		samples = Array.new(frames.size * frames[0].size);
		frames.do { |frame| frame.do { |sample| samples.add(sample.asFloat) } };
		// As many as fit in a packet.
		pieces = samples.clump(1500).collect { |piece, index| ["/b_setn", spare, index * 1500, piece.size] ++ piece };
		^[["/b_alloc", spare, samples.size, 1]] ++ pieces ++ [this.fromBufferMsg(spare, frames[0].size)]
	}

	fromPartials { |amplitudes, phases, action|
		this.fromFrames(this.prSumsOfSines(amplitudes, phases), action)
	}
	fromPartialsMsgs { |amplitudes, phases, spare|
		^this.fromFramesMsgs(this.prSumsOfSines(amplitudes, phases), spare)
	}

	prAsFrames { |frames|
		if(frames.isSequenceableCollection.not or: { frames.isEmpty }) {
			Error("FoldlessTable: give an array of numbers, or one for each frame").throw
		};
		^if(frames[0].isNumber) { [frames] } { frames }
	}
	prCheckedFrames { |frames|
		frames = this.prAsFrames(frames);
		if(frames.any { |frame| frame.size != frames[0].size } or: { frames[0].size < 2 }) {
			Error("FoldlessTable: the frames must have one size, of 2 or more").throw
		};
		^frames
	}
	prSumsOfSines { |amplitudes, phases|
		var most, size, cosines;
		amplitudes = this.prAsFrames(amplitudes);
		phases = this.prAsFrames(phases ? [0]);
		most = amplitudes.maxValue(_.size);
		if(most > 8191) { Error("FoldlessTable: % partials, but a frame has at most 8191".format(most)).throw };
		size = (2 * most + 1).nextPowerOfTwo.max(64);
		cosines = Signal.fftCosTable(size);
		^amplitudes.collect { |frame, number|
			var real = Signal.newClear(size), imaginary = Signal.newClear(size);
			frame.do { |amplitude, index|
				var phase = phases.wrapAt(number).wrapAt(index);
				real[index + 1] = amplitude * size * phase.sin;
				imaginary[index + 1] = amplitude.neg * size * phase.cos;
			};
			real.ifft(imaginary, cosines).real
		}
	}
	prSend { |messages, action|
		if(server.serverRunning.not) {
			"FoldlessTable: server % is not running".format(server.name).warn;
			^this
		};
		// Within a Routine it waits, so that a sync after it finds the table ready.
		{
			messages.do { |message| server.listSendMsg(message); server.sync };
			this.updateInfo;
			server.sync;
			action.value(this)
		}.forkIfNeeded(SystemClock)
	}
}
