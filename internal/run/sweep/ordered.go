package sweep

import (
	"context"
	"sync"
)

// lookahead is how many results per job may wait for a slow one before them. It bounds memory.
const lookahead = 64

// inOrder calls visit for from..to-1 on several goroutines, and hands the results to accept in order.
// It ends after a result marked last, or at the first error in that order.
func inOrder[T any](ctx context.Context, jobs int, from, to int64,
	visit func(context.Context, int64) (result T, last bool, err error),
	accept func(int64, T) error,
) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	q := &queue[T]{
		visit: visit, accept: accept, cancel: cancel,
		head: from, next: from, end: to,
		waiting: make([]outcome[T], min(int64(jobs)*lookahead, to-from)),
	}
	q.room.L = &q.mu
	var workers sync.WaitGroup
	for range min(int64(jobs), to-from) - 1 {
		workers.Go(func() { q.work(ctx) })
	}
	q.work(ctx)
	workers.Wait()
	return q.err
}

type outcome[T any] struct {
	result T
	err    error
	ready  bool
}

type queue[T any] struct {
	visit  func(context.Context, int64) (T, bool, error)
	accept func(int64, T) error
	cancel context.CancelFunc

	mu      sync.Mutex
	room    sync.Cond
	head    int64 // the next to accept
	next    int64 // the next to visit
	end     int64 // the first that does not count
	waiting []outcome[T]
	err     error
}

func (q *queue[T]) work(ctx context.Context) {
	for {
		index, ok := q.take()
		if !ok {
			return
		}
		o := outcome[T]{err: ctx.Err(), ready: true}
		last := false
		if o.err == nil {
			o.result, last, o.err = q.visit(ctx, index)
		}
		if o.err == nil {
			// A visit that was cut short may not have said so.
			o.err = ctx.Err()
		}
		q.deliver(index, o, last || o.err != nil)
	}
}

func (q *queue[T]) take() (int64, bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.next < q.end && q.next-q.head >= int64(len(q.waiting)) {
		q.room.Wait()
	}
	if q.next >= q.end {
		return 0, false
	}
	q.next++
	return q.next - 1, true
}

func (q *queue[T]) deliver(index int64, o outcome[T], last bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	defer q.room.Broadcast()
	if last {
		q.end = min(q.end, index+1)
	}
	*q.slot(index) = o
	for q.head < q.end && q.slot(q.head).ready {
		first := *q.slot(q.head)
		*q.slot(q.head) = outcome[T]{}
		q.err = first.err
		if q.err == nil {
			q.err = q.accept(q.head, first.result)
		}
		q.head++
		if q.err != nil {
			q.end = q.head
		}
	}
	if q.head >= q.end {
		q.cancel()
	}
}

func (q *queue[T]) slot(index int64) *outcome[T] {
	return &q.waiting[index%int64(len(q.waiting))]
}
