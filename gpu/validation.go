package gpu

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unsafe"

	vk "github.com/vulkan-go/vulkan"

	"github.com/depthlookup/depthlookup/internal/system"
)

const validationLayer = "VK_LAYER_KHRONOS_validation"

// mesaInvariantWarning comes from the driver (Mesa 22.3), and not from the layer, for each shader with an
// invariant gl_Position. SPIR-V allows that decoration on a member, and Mesa does apply it.
const mesaInvariantWarning = "Decoration not allowed on struct members: SpvDecorationInvariant"

// activeValidator is global because vulkan-go only ever calls the first callback it was given.
var activeValidator atomic.Pointer[validator]

// A validator counts the validation layer's messages and passes them on.
type validator struct {
	callback vk.DebugReportCallback
	report   func(message string)

	mu    sync.Mutex
	count int
	// Messages that name one of heldRules wait in held, until excuse decides on them.
	heldRules, held []string
}

// requestValidation adds core and synchronization validation to info.
func requestValidation(info *vk.InstanceCreateInfo) error {
	layers, err := instanceLayers()
	if err != nil {
		return err
	}
	i := slices.IndexFunc(layers, func(l layerProperties) bool { return vk.ToString(l.name[:]) == validationLayer })
	if i < 0 {
		return errors.New("validation needs the layer " + validationLayer + ": " + system.Advice.ValidationLayer)
	}
	// Unless the environment asks, newer layers overlook what shaders read, and older ones the hazards between submissions.
	variable, value := "VK_KHRONOS_VALIDATION_SYNCVAL_SHADER_ACCESSES_HEURISTIC", "true"
	if layers[i].specVersion < vk.MakeVersion(1, 3, 275) {
		variable, value = "VK_LAYER_ENABLES", "VALIDATION_CHECK_ENABLE_SYNCHRONIZATION_VALIDATION_QUEUE_SUBMIT"
	}
	if os.Getenv(variable) == "" {
		if err := os.Setenv(variable, value); err != nil {
			return err
		}
	}
	info.PNext = synchronizationValidation()
	info.EnabledLayerCount, info.PpEnabledLayerNames = 1, []string{validationLayer + "\x00"}
	info.PpEnabledExtensionNames = append(info.PpEnabledExtensionNames, "VK_EXT_debug_report\x00", "VK_EXT_validation_features\x00")
	return nil
}

func startValidator(instance vk.Instance, report func(string)) (*validator, error) {
	if report == nil {
		report = func(message string) { fmt.Fprintln(os.Stderr, message) }
	}
	v := &validator{report: report}
	activeValidator.Store(v)
	var err error
	v.callback, err = create("vkCreateDebugReportCallbackEXT", vk.CreateDebugReportCallback, instance, &vk.DebugReportCallbackCreateInfo{
		SType:       vk.StructureTypeDebugReportCallbackCreateInfo,
		Flags:       vk.DebugReportFlags(vk.DebugReportErrorBit | vk.DebugReportWarningBit | vk.DebugReportPerformanceWarningBit),
		PfnCallback: onValidationMessage,
	})
	return v, err
}

func onValidationMessage(_ vk.DebugReportFlags, _ vk.DebugReportObjectType, _ uint64, _ uint, _ int32, _, message string, _ unsafe.Pointer) vk.Bool32 {
	if !strings.Contains(message, mesaInvariantWarning) {
		activeValidator.Load().receive(strings.Clone(message)) // the original is the layer's memory
	}
	return vk.False
}

func (v *validator) receive(message string) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if slices.ContainsFunc(v.heldRules, func(rule string) bool { return strings.Contains(message, rule) }) {
		v.held = append(v.held, message)
		return
	}
	v.count++
	v.report(message)
}

// excuse runs do. If do returns true, its messages about the given rules are dropped.
func (v *validator) excuse(rules []string, do func() bool) {
	if v == nil {
		do()
		return
	}
	v.hold(rules)
	excused := do()
	for _, message := range v.hold(nil) {
		if !excused {
			v.receive(message)
		}
	}
}

// hold changes which messages are held back, and returns those held so far.
func (v *validator) hold(rules []string) []string {
	v.mu.Lock()
	defer v.mu.Unlock()
	held := v.held
	v.heldRules, v.held = rules, nil
	return held
}

func (v *validator) stop(instance vk.Instance) {
	if v != nil && v.callback != vk.NullDebugReportCallback { // the loader crashes on a null one
		vk.DestroyDebugReportCallback(instance, v.callback, nil)
	}
}

func (v *validator) verdict() error {
	if v == nil {
		return nil
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.count == 0 {
		return nil
	}
	return fmt.Errorf("validation reported %d message(s)", v.count)
}
