package main

import (
	"fmt"
	"log"
	"slices"
	"strings"
)

// vector names a 128-bit value. It gets a register when the kernel is assembled.
type vector int

// line is one line of assembly, which is written once its vectors have registers.
type line struct {
	vectors []vector
	write   func(registers []int) string
}

// kernel is a function being written. It names its general registers itself, and leaves R10 to splat.
type kernel struct {
	name, parameters, result string
	frameSize                int

	lines []line
	// By vector, the lines between which it needs a register.
	first, last []int
}

func (k *kernel) vector() vector {
	k.first, k.last = append(k.first, len(k.lines)), append(k.last, len(k.lines))
	return vector(len(k.first) - 1)
}

func (k *kernel) add(write func(registers []int) string, vectors ...vector) {
	for _, v := range vectors {
		k.last[v] = len(k.lines)
	}
	k.lines = append(k.lines, line{vectors, write})
}

// emit adds a line in Go's syntax. Each # stands for the register number of the next vector.
func (k *kernel) emit(text string, vectors ...vector) {
	k.add(func(registers []int) string {
		written := text
		for _, register := range registers {
			written = strings.Replace(written, "#", fmt.Sprint(register), 1)
		}
		return written
	}, vectors...)
}

// repeat emits: do { body; count -= step } while count > 0.
func (k *kernel) repeat(label, count string, step int, body func()) {
	start := len(k.lines)
	k.emit(label + ":")
	body()
	k.emit(fmt.Sprintf("SUBS $%d, %s", step, count))
	for v := range k.first {
		if k.first[v] < start && k.last[v] > start {
			k.last[v] = len(k.lines) // the next round needs it too
		}
	}
	k.emit("BGT " + label)
}

func (k *kernel) assemble() string {
	var text strings.Builder
	registerOf := map[vector]int{}
	busyUntil := slices.Repeat([]int{-1}, 32)
	for number, l := range k.lines {
		var registers []int
		for _, v := range l.vectors {
			if _, placed := registerOf[v]; !placed {
				free := slices.IndexFunc(busyUntil, func(until int) bool { return until < number })
				if free < 0 {
					log.Fatalf("%s needs more than 32 vector registers", k.name)
				}
				registerOf[v], busyUntil[free] = free, k.last[v]
			}
			registers = append(registers, registerOf[v])
		}
		written := l.write(registers)
		if !strings.HasSuffix(written, ":") {
			text.WriteByte('\t')
		}
		text.WriteString(written + "\n")
	}
	return text.String()
}
