package highs

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/modmax/modmax/internal/atomicfile"
)

const (
	pinnedVersion = "1.15.1"
	requirement   = "highsbox==" + pinnedVersion

	// maxWheelSize is several times the size of any pinned wheel.
	maxWheelSize = 64 << 20
)

type wheel struct{ platform, sha256 string }

var wheels = map[string]wheel{
	"linux/amd64":   {"manylinux2014_x86_64", "17f30d23ef37488467732b45f141146f7c287826a576b4514ae39a8cc4068b28"},
	"linux/arm64":   {"manylinux2014_aarch64", "d1a3c1742d6fae36a3a18e0c7500530e46de5faa1a42dee65677bf0ae80acda3"},
	"darwin/amd64":  {"macosx_10_13_x86_64", "bfc6176c73b7653e2aa7d6890d50d862819ef55db801cc0296c12320fcf82500"},
	"darwin/arm64":  {"macosx_11_0_arm64", "69dde421f36098b9aac4d2dc315350e4c21afb689ee16b51542b933eb099b318"},
	"windows/amd64": {"win_amd64", "03f230716dca09dc1cb36454887f6f24df3d4459f9a5668ca71bcb1d603106e7"},
}

func (w wheel) fileName() string {
	return "highsbox-" + pinnedVersion + "-py3-none-" + w.platform + ".whl"
}

func installPath() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("there is no cache folder to hold HiGHS: %w", err)
	}
	return filepath.Join(cache, "modmax", "highs", fileName()), nil
}

// Install puts the pinned HiGHS into modmax's folder in the user's cache and
// loads it. The library comes from the wheel of the Python package highsbox,
// which pip downloads unless wheelFile names a copy. Either way the wheel's
// SHA-256 is checked, and a failure leaves an earlier library as it was.
func Install(ctx context.Context, wheelFile string) (*Library, error) {
	platform := runtime.GOOS + "/" + runtime.GOARCH
	w, ok := wheels[platform]
	if !ok {
		return nil, fmt.Errorf("there is no pinned HiGHS for %s; build the library and set %s to its file", platform, pathVariable)
	}
	target, err := installPath()
	if err != nil {
		return nil, err
	}
	if wheelFile == "" {
		folder, err := os.MkdirTemp("", "modmax-highs-")
		if err != nil {
			return nil, err
		}
		defer func() { _ = os.RemoveAll(folder) }()
		if err := w.download(ctx, folder); err != nil {
			return nil, err
		}
		wheelFile = filepath.Join(folder, w.fileName())
	}
	archive, err := w.open(wheelFile)
	if err != nil {
		return nil, err
	}
	if err := unpack(archive, target); err != nil {
		return nil, err
	}
	library, err := openFile(target)
	if err != nil {
		return nil, fmt.Errorf("%s was written, but %w", target, err)
	}
	return library, nil
}

// download tries the usual ways to call pip. Each runs in the empty folder, so
// that Python imports nothing from the user's working directory.
func (w wheel) download(ctx context.Context, folder string) error {
	advice := fmt.Sprintf("get %s from PyPI and install from that file", w.fileName())
	for _, pip := range [][]string{{"python3", "-m", "pip"}, {"python", "-m", "pip"}, {"py", "-m", "pip"}, {"pip3"}, {"pip"}} {
		run := func(arguments ...string) ([]byte, error) {
			command := exec.CommandContext(ctx, pip[0], append(pip[1:], arguments...)...)
			command.Dir, command.WaitDelay = folder, grace
			return command.CombinedOutput()
		}
		if _, err := run("--version"); err != nil {
			continue
		}
		output, err := run("download", "--quiet", "--disable-pip-version-check", "--no-deps", "--only-binary=:all:",
			"--platform", w.platform, "--dest", folder, requirement)
		if err != nil && ctx.Err() == nil {
			return fmt.Errorf("pip could not download %s (%w); %s\n%s", requirement, err, advice, bytes.TrimSpace(output))
		}
		return ctx.Err()
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return fmt.Errorf("pip was not found; install it, or %s", advice)
}

// open reads the wheel once, so that what is unpacked is what was checked.
func (w wheel) open(name string) (*zip.Reader, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	content, err := io.ReadAll(io.LimitReader(file, maxWheelSize))
	if err = errors.Join(err, file.Close()); err != nil {
		return nil, err
	}
	sum := sha256.Sum256(content)
	if found := hex.EncodeToString(sum[:]); found != w.sha256 {
		return nil, fmt.Errorf("%s is not %s: its SHA-256 is %s, not %s", name, w.fileName(), found, w.sha256)
	}
	return zip.NewReader(bytes.NewReader(content), int64(len(content)))
}

func unpack(archive *zip.Reader, target string) error {
	for _, member := range archive.File {
		if path.Base(member.Name) != fileName() || !strings.Contains(member.Name, "/highs_dist/") {
			continue
		}
		if err := os.MkdirAll(filepath.Dir(target), 0o755); err != nil {
			return err
		}
		return atomicfile.Write(target, func(out io.Writer) error {
			in, err := member.Open()
			if err != nil {
				return err
			}
			_, err = io.Copy(out, in)
			return errors.Join(err, in.Close())
		})
	}
	return fmt.Errorf("the wheel holds no %s", fileName())
}
