package spirv

// ZeroVariables returns a copy of a compiler's module in which each variable with no
// initial value starts at zero. A local one does so at each call of its function.
func ZeroVariables(code []byte) ([]byte, error) {
	pointees := map[uint32]uint32{}
	return extend(code, func(e *editor, in instruction) instruction {
		switch o := in.operands; {
		case in.op == opTypePointer:
			pointees[o[0]] = o[2]
		case in.op == opVariable && len(o) == 3 && (o[2] == classPrivate || o[2] == classFunction):
			in.operands = []uint32{o[0], o[1], o[2], e.constant(opConstantNull, pointees[o[0]])}
		}
		return in
	})
}
