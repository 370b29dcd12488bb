global using static ModelDsl.Tests.Formulas;
global using static ModelDsl.Tests.Synthetic;
