package scene

// An Optional is a setting that the program chooses unless it is given.
// Unlike a pointer it can be copied and compared.
type Optional[T comparable] struct {
	Value T
	Given bool
}

// Given returns an Optional that holds value.
func Given[T comparable](value T) Optional[T] { return Optional[T]{value, true} }

// Or returns the value if it was given, and fallback if not.
func (o Optional[T]) Or(fallback T) T {
	if o.Given {
		return o.Value
	}
	return fallback
}

func (o *Optional[T]) defaultTo(other Optional[T]) {
	if !o.Given {
		*o = other
	}
}
