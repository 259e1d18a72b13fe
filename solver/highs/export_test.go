package highs

import (
	"context"
	"errors"

	"github.com/dss-workbench/workbench/model"
)

// FailsAtFirst reports whether p needs a retry.
func (l *Library) FailsAtFirst(ctx context.Context, p *model.Program) bool {
	s := session{library: l}
	defer s.release()
	_, err := s.attempt(ctx, p)
	return errors.Is(err, errNoAnswer)
}
