package sweep

import (
	"context"
	"path/filepath"
)

// Ended reports whether a state folder holds a shard that is intact and ran to its end.
func Ended(ctx context.Context, folder string, shard Shard) bool {
	file, err := indexShardFile(ctx, filepath.Join(folder, shard.fileName()))
	return err == nil && file.damage == nil && file.ending != nil
}
