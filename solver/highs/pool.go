package highs

import "sync"

// pool keeps idle instances that share their options. Reuse makes a tiny solve about twice as fast.
type pool struct {
	mutex sync.Mutex
	idle  []*instance
}

func (p *pool) take(create func() (*instance, error)) (*instance, error) {
	p.mutex.Lock()
	if last := len(p.idle) - 1; last >= 0 {
		defer p.mutex.Unlock()
		h := p.idle[last]
		p.idle = p.idle[:last]
		return h, nil
	}
	p.mutex.Unlock()
	return create()
}

func (p *pool) giveBack(h *instance) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.idle = append(p.idle, h)
}

func (p *pool) close() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, h := range p.idle {
		h.close()
	}
	p.idle = nil
}
