package measure

import (
	"context"
	"testing"
	"time"
)

func TestFastestWaitsForARunThatItStops(t *testing.T) {
	stopped := false
	usage, err := Fastest(t.Context(), Budget{Time: time.Millisecond}, func(ctx context.Context) error {
		<-ctx.Done()
		stopped = true
		return ctx.Err()
	})
	if err != nil || usage.Outcome != OverTime || !stopped {
		t.Errorf("got %+v, %v; stopped: %v", usage, err, stopped)
	}
}

func TestOnceLeavesARunThatDoesNotStop(t *testing.T) {
	usage, err := Once(t.Context(), Budget{Time: time.Millisecond}, func(context.Context) error {
		<-t.Context().Done()
		return nil
	})
	if err != nil || usage.Outcome != OverTime {
		t.Errorf("got %+v, %v", usage, err)
	}
}
