package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mixfit/mixfit/configs"
	"github.com/mixfit/mixfit/stages"
)

func init() { register(evalCommand) }

func evalCommand() *cobra.Command {
	var (
		request    stages.EvalRequest
		configName string
		asJSON     bool
	)
	cmd := &cobra.Command{
		Use:   "eval --parameters P --temperature K NAME=X...",
		Short: "Evaluate stored parameters at one composition",
		Long: `Print hE, gE and the activity coefficients of one liquid mixture.

P is a parameter file, a run's folder, either followed by #stage, or a shipped
set: ` + strings.Join(configs.ShippedParameters(), ", ") + `.
The mole fractions must sum to 1. For asog, NAME may be smiles:CCO.`,
		Example: `  mixfit eval --model association --parameters tamura-he --temperature 298.15 ethanol=0.3 cyclohexane=0.7
  mixfit eval --parameters tochigi --temperature 298.15 --json 1-propanol=0.5 smiles:CCCCCC=0.5`,
		Args: arguments(2, -1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			for _, arg := range args {
				cut := strings.LastIndexByte(arg, '=')
				x, err := strconv.ParseFloat(arg[cut+1:], 64)
				if cut < 1 || err != nil {
					return fmt.Errorf("%q is not NAME=X, as in ethanol=0.25", arg)
				}
				request.Names, request.X = append(request.Names, arg[:cut]), append(request.X, x)
			}
			if configName != "" {
				if request.Config, err = configs.Load(configName); err != nil {
					return err
				}
			}
			result, err := stages.Eval(request)
			if err != nil {
				return err
			}
			for _, warning := range result.Warnings {
				fmt.Fprintln(cmd.ErrOrStderr(), "warning:", printable(warning))
			}
			if asJSON {
				return json.NewEncoder(cmd.OutOrStdout()).Encode(result)
			}
			return printEvaluation(cmd.OutOrStdout(), &result)
		},
	}
	f := cmd.Flags()
	f.StringVarP(&request.Model, "model", "m", "", "the model `M`; needed only if the parameters hold several")
	f.StringVarP(&request.Parameters, "parameters", "p", "", "the parameters, `P`")
	f.Float64VarP(&request.T, "temperature", "T", 0, "the temperature in `K`")
	f.StringVar(&configName, "config", "", "take components and groups from the config `FILE`")
	f.BoolVar(&request.IdealIfMissing, "ideal-missing", false, "take a pair without parameters as ideal")
	f.BoolVar(&asJSON, "json", false, "print one JSON object")
	cobra.CheckErr(cmd.MarkFlagRequired("parameters"))
	cobra.CheckErr(cmd.MarkFlagRequired("temperature"))
	completeValues(cmd, "model", configs.Models()...)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("parameters", func(cmd *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		return completeNames(1, configs.ShippedParameters())(cmd, nil, typed)
	}))
	return cmd
}

func printEvaluation(out io.Writer, e *stages.Evaluation) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%s at %.2f K, %s\n", printable(strings.Join(e.Components, " + ")), e.T, e.Model)
	line := func(name string, value *float64, format string) {
		if value != nil {
			fmt.Fprintf(w, "%s\t"+format+"\n", name, *value)
		}
	}
	line("hE", &e.HE, "%.2f J/mol")
	line("  chemical part", e.HEChemical, "%.2f J/mol")
	line("  physical part", e.HEPhysical, "%.2f J/mol")
	line("gE", e.GE, "%.2f J/mol")
	line("free OH fraction", e.FreeOH, "%.5f")
	if p := e.Prediction; p != nil {
		fmt.Fprintf(w, "hE as predict gives it\t%.1f J/mol (%s; 90 %% interval %.1f to %.1f)\n", p.HE, p.Method, p.Lower, p.Upper)
	}
	if e.LnGamma != nil {
		fmt.Fprint(w, "\ncomponent\tx\tln gamma")
		if e.Monomers != nil {
			fmt.Fprint(w, "\tmonomer fraction")
		}
		for i, name := range e.Components {
			if fmt.Fprintf(w, "\n%s\t%g\t%.5f", printable(name), e.X[i], e.LnGamma[i]); e.Monomers != nil {
				fmt.Fprintf(w, "\t%.5g", e.Monomers[i])
			}
		}
		fmt.Fprintln(w)
	}
	return w.Flush()
}
