package certificate_test

import (
	"bytes"
	"context"
	"fmt"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/instances"
)

func Example() {
	ctx := context.Background()
	g, _ := instances.Load("karate")
	recorder, _ := certificate.NewRecorder(g, 1)
	_, _ = modmax.Prove(ctx, g, nil, modmax.Options{Recorder: recorder})

	var file bytes.Buffer
	_, _ = recorder.Write(&file)
	verdict, err := certificate.Verify(ctx, g, &file)
	fmt.Printf("%s %.6f %v\n", verdict.Status, verdict.Modularity, err)
	// Output: optimal 0.419790 <nil>
}
