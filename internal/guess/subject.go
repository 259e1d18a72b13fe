package guess

import (
	"context"

	"github.com/dss-workbench/workbench/internal/audit"
)

// From is Find on the values that an audit has read.
func From(ctx context.Context, read *audit.Samples) (*Result, error) {
	samples := make([]Sample, len(read.Rows))
	for i, row := range read.Rows {
		samples[i] = Sample{Parameters: row.At, Value: row.Value}
	}
	return Find(ctx, read.Parameters, samples)
}
