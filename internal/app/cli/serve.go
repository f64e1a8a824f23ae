package cli

import (
	"cmp"
	"errors"
	"fmt"
	"log"
	"net"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/app/server"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui"
)

// leastMaxSize leaves room for the built-in lessons.
const leastMaxSize = 64

type serveCommand struct {
	listen  string
	config  server.Config
	guest   tui.Guest
	threads int
	memory  sizeValue
	inputs  []string
	lessons []string
	problem problemFlags
	methods methodFlags
	display displayFlags
}

func newServeCommand() *cobra.Command {
	c := serveCommand{
		config: server.Config{MaxGuests: 64, Idle: 30 * time.Minute},
		guest:  tui.Guest{MaxSize: 256, MaxRuns: lab.MaxRuns, RunTimeout: time.Minute},
	}
	cmd := &cobra.Command{
		Use:   "serve [PROBLEM [FILE...]]",
		Short: "Serve the explorer over SSH",
		Long: `Serve the explorer to guests who connect with plain ssh. Each gets an explorer
of their own, which opens on PROBLEM if you name one. Guests can use the
samples, the lessons and the inputs named here, and no other file.`,
		Example: `  saddle serve --no-auth
  saddle serve --listen :2222 --authorized-keys class.pub --presenter-keys me.pub
  saddle serve ct --listen :2222 --join-code --record class --method pdhg --method admm
  saddle serve tvl1 photo.png --input emd=a.png,b.png --no-auth`,
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.listen, "listen", "127.0.0.1:2222", "the `ADDRESS` to listen on; :2222 is every interface")
	flags.StringVar(&c.config.AuthorizedKeys, "authorized-keys", "", "let in the public keys in this `FILE`")
	flags.StringVar(&c.config.PresenterKeys, "presenter-keys", "", "let the public keys in this `FILE` in, and let them present to the other guests")
	flags.BoolVar(&c.config.NoAuth, "no-auth", false, "let in anyone who can reach the address")
	flags.BoolVar(&c.config.JoinCode, "join-code", false, "print a short code that lets a student in and enrols their key")
	flags.StringVar(&c.config.Record, "record", "", "keep the students, their answers and the board in this `FOLDER`, with a CSV")
	flags.StringVar(&c.config.HostKey, "host-key", "", "the server's private key `FILE`, made if absent (default: saddle/host_key in your configuration folder)")
	flags.StringArrayVar(&c.inputs, "input", nil, "offer guests another input, as `PROBLEM=FILE` or PROBLEM=FILE,FILE; repeats")
	flags.StringArrayVar(&c.lessons, "lesson", nil, "offer guests the lesson in this `FILE`; repeats")
	countFlag(cmd, &c.config.MaxGuests, "max-guests", 1, "the most guests at once")
	countFlag(cmd, &c.guest.MaxSize, "max-size", leastMaxSize, "the longest side of a guest's problem")
	countFlag(cmd, &c.guest.MaxRuns, "max-runs", 1, "the most runs in a guest's race")
	durationFlag(cmd, &c.guest.RunTimeout, "timeout", "stop a guest's run after this much solving")
	durationFlag(cmd, &c.config.Idle, "idle-timeout", "disconnect a guest who presses no key for this long")
	flags.Var(&c.memory, "memory", "the memory that all guests share, such as 4G (default: half of what this process may use)")
	completeWith(cmd, "memory")
	addThreadsFlag(cmd, &c.threads)
	c.methods.addFlags(cmd)
	c.problem.addFlags(cmd)
	c.display.addFlags(cmd)
	return cmd
}

func (c *serveCommand) run(cmd *cobra.Command, args []string) (err error) {
	if err := c.validate(); err != nil {
		return err
	}
	explorer, err := c.explorer(cmd, args)
	if err != nil {
		return err
	}
	if c.config.HostKey == "" {
		folder, err := os.UserConfigDir()
		if err != nil {
			return fmt.Errorf("no folder for the host key (%w); give --host-key FILE", err)
		}
		c.config.HostKey = filepath.Join(folder, "saddle", "host_key")
	}
	c.config.Explorer, c.config.Log = explorer, log.New(cmd.ErrOrStderr(), "", log.LstdFlags)
	s, err := server.New(c.config)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, s.Close()) }()
	listener, err := net.Listen("tcp", c.listen)
	if err != nil {
		return fmt.Errorf("cannot listen on %s (%w); choose another address with --listen", c.listen, errors.Unwrap(err))
	}
	c.announce(cmd, listener.Addr().(*net.TCPAddr), s)
	return s.Serve(cmd.Context(), listener)
}

func (c *serveCommand) validate() error {
	switch keys := c.config.AuthorizedKeys != ""; {
	case !keys && !c.config.NoAuth && !c.config.JoinCode:
		return usagef("say who may connect: --join-code, --authorized-keys FILE, or --no-auth to let anyone in")
	case keys && c.config.NoAuth:
		return usagef("--authorized-keys and --no-auth contradict each other; give one")
	case c.config.JoinCode && c.config.NoAuth:
		return usagef("--join-code and --no-auth contradict each other; give one")
	case len(c.methods.texts) > c.guest.MaxRuns:
		return usagef("a guest's race holds at most %d methods, not %d", c.guest.MaxRuns, len(c.methods.texts))
	case c.guest.MaxRuns > lab.MaxRuns:
		return usagef("--max-runs %d: a race holds at most %d", c.guest.MaxRuns, lab.MaxRuns)
	}
	if c.memory == 0 {
		c.memory = sizeValue(memory.Limit() / 2)
	} else if err := memory.Check(memory.Size(c.memory)); err != nil {
		return fmt.Errorf("--memory %w; give less", err)
	}
	if _, _, err := net.SplitHostPort(c.listen); err != nil {
		return usagef("--listen %s: give HOST:PORT, or :PORT for every interface", safetext.Shell(c.listen))
	}
	return nil
}

// explorer returns the options of every guest's explorer. It reads each input,
// so that a bad file is the host's error and not the class's.
func (c *serveCommand) explorer(cmd *cobra.Command, args []string) (tui.Options, error) {
	o := c.display.apply(tui.Options{Guest: &c.guest, Cores: tui.NewCores(c.threads), Lessons: c.lessons})
	o.Cores.LimitMemory(int64(c.memory))
	if len(args) == 0 {
		args = []string{problem.Kinds()[0].Name}
	}
	first, err := c.problem.spec(cmd, args)
	if err != nil {
		return o, err
	}
	if first.Set[problem.KeySize] != "" && first.Size() > c.guest.MaxSize {
		return o, usagef("--size %d is over the guests' limit of %d; raise --max-size too", first.Size(), c.guest.MaxSize)
	}
	specs := []problem.Spec{first}
	for _, text := range c.inputs {
		spec, err := parseInput(text)
		if err != nil {
			return o, usagef("--input %s: %w", safetext.Shell(text), err)
		}
		specs = append(specs, spec)
	}
	for _, spec := range specs {
		if len(spec.Paths()) == 0 && !spec.IsTyped() {
			continue
		}
		if err := checkFiles(cmd, spec); err != nil {
			return o, err
		}
		c.guest.Inputs = append(c.guest.Inputs, inputOf(spec))
	}
	o.Input = inputOf(first)
	o.Methods, err = c.race(cmd, first)
	return o, err
}

// race returns the methods that guests start on, once each is known to suit the problem.
func (c *serveCommand) race(cmd *cobra.Command, spec problem.Spec) ([]solve.Method, error) {
	methods, err := c.methods.parse()
	if err != nil || len(methods) == 0 {
		return nil, err
	}
	in, err := lab.Build(cmd.Context(), nil, spec, problem.Options{MaxSide: c.guest.MaxSize})
	if err != nil {
		return nil, err
	}
	defer in.Release()
	for _, m := range methods {
		if err := m.Validate(in.Problem); err != nil {
			return nil, usagef("--method %s: %w", m, err)
		}
	}
	return methods, nil
}

func parseInput(text string) (problem.Spec, error) {
	name, files, _ := strings.Cut(text, "=")
	if files == "" {
		return problem.Spec{}, errors.New("give PROBLEM=FILE, such as tvl1=photo.png")
	}
	spec := problem.Spec{Problem: name}
	spec.Files = strings.SplitN(files, ",", max(1, len(spec.Kind().Files)))
	spec, err := spec.Expanded()
	if err != nil {
		return spec, err
	}
	return spec, spec.Validate()
}

func (c *serveCommand) announce(cmd *cobra.Command, address *net.TCPAddr, s *server.Server) {
	note(cmd, fmt.Sprintf("listening on %s; connect with: %s", address, server.Command(address, "")))
	if c.config.JoinCode {
		note(cmd, fmt.Sprintf("the join code is %s; ssh asks each student for it once", s.JoinCode()))
	}
	if c.config.Record != "" {
		note(cmd, "recording the class in "+safetext.Shell(c.config.Record))
	}
	if c.config.PresenterKeys != "" {
		note(cmd, "a presenter presses P; to follow them: "+server.Command(address, "follow@"))
	}
	note(cmd, "the host key's fingerprint is "+s.Fingerprint())
	note(cmd, fmt.Sprintf("guests share %s of memory", &c.memory))
	if c.config.NoAuth && !address.IP.IsLoopback() {
		note(cmd, "with --no-auth, anyone who can reach this address can use this machine's cores")
	}
}
