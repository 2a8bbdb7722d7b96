package modmax_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/internal/testkit"
)

func TestSaveToLeavesACertificateOrAnErrorBesideTheResult(t *testing.T) {
	g, folder := testkit.Must(instances.Load("karate")), t.TempDir()
	prove := func(path string) (*modmax.Result, error) {
		options := modmax.Options{Recorder: testkit.Must(certificate.NewRecorder(g, 1)), Checkpoint: modmax.SaveTo(path)}
		return modmax.Prove(t.Context(), g, nil, options)
	}
	path := filepath.Join(folder, "proof.json")
	result := testkit.Must(prove(path))
	verdict, err := certificate.Verify(t.Context(), g, bytes.NewReader(testkit.Must(os.ReadFile(path))))
	if err != nil || verdict.Status != "optimal" || result.Certificate.Status != "optimal" {
		t.Errorf("got %v and %v, %v", verdict, result.Certificate, err)
	}
	result, err = prove(filepath.Join(folder, "absent", "proof.json"))
	if err == nil || result == nil || result.Certificate != nil {
		t.Errorf("a failed save gives %+v, %v", result, err)
	}
}
