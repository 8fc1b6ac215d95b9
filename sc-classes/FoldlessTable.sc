// A buffer that holds a prepared table. Each fill is sent whole and at once, and the server takes them
// in order, so no method waits.
// SPDX-License-Identifier: GPL-3.0-or-later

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

	fromFrames { |frames, action|
		var canShareFiles = server.isLocal and: { server.options.restrictedPath.isNil };
		frames = this.prCheckedFrames(frames);
		if(canShareFiles and: { frames.size * frames[0].size > 8192 }) {
			this.prSendAsFile(frames, action)
		} {
			this.prSend(this.prPieces(frames).collect { |piece, index|
				["/b_gen", bufnum, "foldlessFrames", frames[0].size, frames.size * frames[0].size, index * 1500] ++ piece
			}, action)
		}
	}
	fromFramesMsgs { |frames, spare|
		var pieces;
		frames = this.prCheckedFrames(frames);
		spare = (spare ? bufnum).asUGenInput;
		pieces = this.prPieces(frames).collect { |piece, index| ["/b_setn", spare, index * 1500, piece.size] ++ piece };
		^[["/b_alloc", spare, frames.size * frames[0].size, 1]] ++ pieces ++ [this.fromBufferMsg(spare, frames[0].size)]
	}

	fromPartials { |amplitudes, phases, action|
		this.fromFrames(this.prSumsOfSines(amplitudes, phases), action)
	}
	fromPartialsMsgs { |amplitudes, phases, spare|
		^this.fromFramesMsgs(this.prSumsOfSines(amplitudes, phases), spare)
	}

	getShape { |action|
		this.prAsk { |worked, frames, frameSize| action.value(frames, frameSize) }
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
	// As many samples as fit in a packet.
	prPieces { |frames|
		var samples = Array.new(frames.size * frames[0].size);
		frames.do { |frame| frame.do { |sample| samples.add(sample.asFloat) } };
		^samples.clump(1500)
	}
	prSendAsFile { |frames, action|
		var name = PathName.tmp +/+ "foldless-%-%.wav".format(thisProcess.pid, UniqueID.next);
		var file = SoundFile.new.headerFormat_("WAV").sampleFormat_("float").numChannels_(1);
		if(file.openWrite(name).not) { Error("FoldlessTable: cannot write %".format(name)).throw };
		protect { frames.do { |frame| file.writeData(FloatArray.newFrom(frame)) } } { file.close };
		this.prSend([["/b_gen", bufnum, "foldlessRead", name, frames[0].size]], action, { File.delete(name) })
	}
	prSend { |messages, action, cleanUp|
		if(this.prIsUsable.not) { cleanUp.value; ^this };
		messages.do { |message| server.listSendMsg(message) };
		this.prAsk { |worked, frames, frameSize, size|
			cleanUp.value;
			// If it has been freed since, its number may be another buffer's by now.
			if(bufnum.notNil) {
				numFrames = size;
				numChannels = 1;
				fork({ action.value(this, worked > 0) }, SystemClock)
			}
		}
	}
	// Calls back once the server is through with all that was sent before.
	prAsk { |callBack|
		var id = UniqueID.next, start = "foldlessQuery % ".format(id);
		if(this.prIsUsable.not) { ^this };
		OSCFunc({ |reply| callBack.valueArray(reply[1].asString.split($ ).drop(2).collect(_.asInteger)) },
			'/done', server.addr, argTemplate: [{ |name| name.asString.beginsWith(start) }]
		).fix.oneShot;
		server.sendMsg("/cmd", "foldlessQuery", bufnum, id)
	}
	prIsUsable {
		if(bufnum.isNil) { "FoldlessTable: it has been freed".warn; ^false };
		if(server.serverRunning.not) { "FoldlessTable: server % is not running".format(server.name).warn; ^false };
		^true
	}
}
