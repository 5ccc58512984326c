package channel

// queue holds buffers of one length, first in and first out, and uses their memory again.
type queue[T any] struct{ waiting, spare [][]T }

// push returns a new last buffer, to fill.
func (q *queue[T]) push(length int) []T {
	if len(q.spare) == 0 {
		q.spare = append(q.spare, make([]T, length))
	}
	buffer := q.spare[len(q.spare)-1]
	q.spare = q.spare[:len(q.spare)-1]
	q.waiting = append(q.waiting, buffer)
	return buffer
}

// pop takes the first buffer, which keeps its contents until the next push.
func (q *queue[T]) pop() []T {
	first := q.waiting[0]
	q.waiting = append(q.waiting[:0], q.waiting[1:]...)
	q.spare = append(q.spare, first)
	return first
}

func (q *queue[T]) clear() {
	q.spare = append(q.spare, q.waiting...)
	q.waiting = q.waiting[:0]
}
