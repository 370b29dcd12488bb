// Written by polynomials.py. Change that script and run it, rather than editing this file.
using System.Runtime.CompilerServices;

namespace ModelDsl.Vectors;

/// <summary>The polynomial P of each function in <see cref="Lanes"/>.</summary>
internal static class Polynomials
{
    /// <summary>e^x = 1 + x + x² P(x).</summary>
    /// <remarks>For -0.3466 ≤ x ≤ 0.3466, with an error of 1.9e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x, T square) where T : unmanaged, ILanes<T>
    {
        T even = 2.7626265599350004e-07;
        even = T.Horner(even, square,
            2.4801504596293577e-05, 0.0013888888932263306, 0.04166666666657389, 0.5000000000000006);
        T odd = 2.505712100078054e-08;
        odd = T.Horner(odd, square,
            2.7557396633859206e-06, 0.00019841269731650223, 0.00833333333338349, 0.166666666666666);
        return T.MultiplyAdd(odd, x, even);
    }

    /// <summary>2 atanh s = 2s + s³ P(s²).</summary>
    /// <remarks>For 0 ≤ x ≤ 0.02944, with an error of 1.3e-18.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 0.14797464964876322;
        p = T.Horner(p, x,
            0.15313886675602248, 0.1818357136433957, 0.22222198421269884, 0.28571428744097693);
        p = T.Horner(p, x, 0.3999999999940539);
        p = T.Horner(p, x, 0.6666666666666736);
        return p;
    }

    /// <summary>2 atanh s = 2s + 2s³/3 + s⁵ P(s²).</summary>
    /// <remarks>For 0 ≤ x ≤ 0.02944, with an error of 8.9e-23.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T LogExtended<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 0.1199856888229398;
        p = T.Horner(p, x,
            0.1167355852602356, 0.13336386262319333, 0.1538455486183784, 0.18181818903897076);
        p = T.Horner(p, x, 0.22222222217218018);
        p = T.Horner(p, x, 0.2857142857144668);
        p = T.Horner(p, x, 0.39999999999999974);
        return p;
    }

    /// <summary>sin r = r + r³ P(r²).</summary>
    /// <remarks>For 0 ≤ x ≤ 0.735, with an error of 1.3e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sin<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 1.5864776040532356e-10;
        p = T.Horner(p, x,
            -2.505016887103285e-08, 2.7557309672896386e-06, -0.0001984126981742014, 0.008333333333305834);
        p = T.Horner(p, x, -0.1666666666666656);
        return p;
    }

    /// <summary>cos r = 1 + r² P(r²).</summary>
    /// <remarks>For 0 ≤ x ≤ 0.735, with an error of 2.5e-19.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Cos<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -1.1336420678343251e-11;
        p = T.Horner(p, x,
            2.087524089166213e-09, -2.7557310525783584e-07, 2.480158727515387e-05, -0.0013888888888849205);
        p = T.Horner(p, x, 0.04166666666666644);
        p = T.Horner(p, x, -0.5);
        return p;
    }

    /// <summary>atan t = t + t³ P(t²).</summary>
    /// <remarks>For 0 ≤ x ≤ 0.1716, with an error of 1.4e-18.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Atan<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -0.017880217137586814;
        p = T.Horner(p, x,
            0.03803835907480119, -0.050382036226465775, 0.05847627010038334, -0.06663065101485637);
        p = T.Horner(p, x,
            0.07692056482223208, -0.09090897526694505, 0.11111110774487824, -0.1428571427999201);
        p = T.Horner(p, x, 0.19999999999951196);
        p = T.Horner(p, x, -0.33333333333333187);
        return p;
    }

    /// <summary>sinc′ t = t P(t²).</summary>
    /// <remarks>For 0 ≤ x ≤ 4, with an error of 7.3e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T SincSlope<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 8.870772477946887e-19;
        p = T.Horner(p, x,
            -1.8252760058280378e-17, 1.9804737285989722e-17, 4.4138353204129663e-14, -1.070342029317528e-11);
        p = T.Horner(p, x,
            1.9270801743116645e-09, -2.505210776402584e-07, 2.2045855374625558e-05, -0.0011904761904743492);
        p = T.Horner(p, x, 0.03333333333333299);
        p = T.Horner(p, x, -0.3333333333333333);
        return p;
    }

    /// <summary>sinc″ t = P(t²).</summary>
    /// <remarks>For 0 ≤ x ≤ 4, with an error of 7.3e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T SincCurvature<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 8.76545739481893e-19;
        p = T.Horner(p, x,
            -1.1332153017395656e-17, -2.34665551668503e-15, 6.73899528872221e-13, -1.3917575543744034e-10);
        p = T.Horner(p, x,
            2.1197932749689182e-08, -2.2546897484427397e-06, 0.00015432098764973606, -0.005952380952379104);
        p = T.Horner(p, x, 0.09999999999999966);
        p = T.Horner(p, x, -0.3333333333333333);
        return p;
    }

    /// <summary>erf a = a + a P(a²).</summary>
    /// <remarks>For 0 ≤ x ≤ 1, with an error of 1.2e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Erf<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 6.762801638832501e-11;
        p = T.Horner(p, x,
            -1.1876555591839105e-09, 1.4798357234369911e-08, -1.6372371891698225e-07, 1.6463247307130268e-06);
        p = T.Horner(p, x,
            -1.4925748180206354e-05, 0.00012055338161400656, -0.0008548327199358272, 0.00522397762924565);
        p = T.Horner(p, x,
            -0.026866170645631897, 0.11283791670958783, -0.37612638903183876, 0.1283791670955126);
        return p;
    }

    /// <summary>(1 + 2a) exp(a²) erfc a = 1 + P((a - 4)/(a + 4)).</summary>
    /// <remarks>For -0.78 ≤ x ≤ 0.75, with an error of 9.4e-18.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Erfc<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -1.043168359651859e-08;
        p = T.Horner(p, x,
            -1.232343878209658e-08, 1.055252821453256e-07, 6.733521230343279e-08, -8.223334527220428e-07);
        p = T.Horner(p, x,
            2.9914116894767456e-07, 5.70845983809692e-06, -1.122441902525476e-05, -2.4398893773444458e-05);
        p = T.Horner(p, x,
            0.0001506223506281529, -0.00019925674120841792, -0.0007577734065449043, 0.005031969980933405);
        p = T.Horner(p, x,
            -0.01619773404597243, 0.037167515537582345, -0.06633036581275914, 0.09373283499832494);
        p = T.Horner(p, x,
            -0.10103906603630507, 0.06809705425469377, 0.015379652102620451, -0.13962111684056253);
        p = T.Horner(p, x, 0.2329951186255525);
        return p;
    }

    /// <summary>log Γ(2 + x) = x P(x).</summary>
    /// <remarks>For -0.5 ≤ x ≤ 0.5, with an error of 1.0e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Lgamma<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -1.1595190543371841e-07;
        p = T.Horner(p, x,
            2.8051021617198687e-07, -4.5193947388707347e-07, 9.180785435386399e-07, -2.034128913546145e-06);
        p = T.Horner(p, x,
            4.3856203684731824e-06, -9.441409209827754e-06, 2.0505362264521255e-05, -4.492587170709751e-05);
        p = T.Horner(p, x,
            9.94577066263653e-05, -0.00022315479781974057, 0.0005096695126216898, -0.001192753909286049);
        p = T.Horner(p, x,
            0.0028905103311645873, -0.0073855510287529486, 0.02058080842777743, -0.06735230105319694);
        p = T.Horner(p, x, 0.32246703342411326);
        p = T.Horner(p, x, 0.42278433509846713);
        return p;
    }

    /// <summary>log Γ(a) = (a - ½) log a - a + ½ log 2π + P(1/a²)/a.</summary>
    /// <remarks>For 0 ≤ x ≤ 0.00182, with an error of 2.5e-20.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Stirling<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 0.0008268828962224217;
        p = T.Horner(p, x,
            -0.00059519697223731, 0.0007936507432571226, -0.0027777777777510653, 0.08333333333333333);
        return p;
    }

    /// <summary>ψ(a) = log a - 1/2a + P(1/a²)/a².</summary>
    /// <remarks>For 0 ≤ x ≤ 0.01, with an error of 9.5e-20.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Digamma<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 0.01850165197674424;
        p = T.Horner(p, x,
            -0.007541937718824124, 0.004166445407513838, -0.003968253230354962, 0.008333333332195766);
        p = T.Horner(p, x, -0.08333333333333275);
        return p;
    }

    /// <summary>ψ′(a) = 1/a + 1/2a² + P(1/a²)/a³.</summary>
    /// <remarks>For 0 ≤ x ≤ 0.01, with an error of 1.9e-20.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Trigamma<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 0.9291711049526088;
        p = T.Horner(p, x,
            -0.2495101492867232, 0.07572837049183788, -0.03333320153522578, 0.023809523488868167);
        p = T.Horner(p, x, -0.03333333333296075);
        p = T.Horner(p, x, 0.16666666666666652);
        return p;
    }

    /// <summary>W((x²/2 - 1)/e) = -1 + x P(x).</summary>
    /// <remarks>For 0 ≤ x ≤ 0.81, with an error of 4.6e-18.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Lambertw<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 3.370238191731657e-06;
        p = T.Horner(p, x,
            -2.9627135709022507e-05, 0.00012678425713184827, -0.0003588848153811568, 0.0007769212674209555);
        p = T.Horner(p, x,
            -0.0014199277116612086, 0.0023633415703446354, -0.0037814825618599757, 0.006005697380313098);
        p = T.Horner(p, x,
            -0.009614893310160676, 0.01563529497648082, -0.025984673388950635, 0.04450231124564466);
        p = T.Horner(p, x,
            -0.0796296294266792, 0.15277777777081267, -0.3333333333332104, 0.9999999999999992);
        return p;
    }

    /// <summary>J₀(a) = 1 + a² P(a²/8 - 1).</summary>
    /// <remarks>For -1 ≤ x ≤ 1, with an error of 7.4e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Besselj0<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 4.712085293644148e-15;
        p = T.Horner(p, x,
            -1.4072530432669167e-13, 8.224600653449639e-12, -4.05404168888494e-10, 1.6127016487883653e-08);
        p = T.Horner(p, x,
            -5.049197642200246e-07, 1.2040137245036704e-05, -0.00020940940433083197, 0.0025034969805910836);
        p = T.Horner(p, x, -0.018882504919796813);
        p = T.Horner(p, x, 0.0788235151886729);
        p = T.Horner(p, x, -0.14956851190880852);
        return p;
    }

    /// <summary>Y₀(a) = 2/π (J₀(a) log a) + P(a²/8 - 1).</summary>
    /// <remarks>For -1 ≤ x ≤ 1, with an error of 5.2e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Bessely0<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -1.5293960222950334e-14;
        p = T.Horner(p, x,
            2.16109075220293e-12, -1.2485824523968844e-10, 5.915436352366435e-09, -2.2485618670936839e-07);
        p = T.Horner(p, x,
            6.662166471505267e-06, -0.0001482141999511125, 0.0023517049617821123, -0.024660115465895093);
        p = T.Horner(p, x,
            0.1503964899400079, -0.4036971082642304, 0.050927688205595026, 0.5583839189939036);
        return p;
    }

    /// <summary>Re H₀(a) √(πa/2) e^-i(a - π/4) = P(32/a² - 1).</summary>
    /// <remarks>For -1 ≤ x ≤ 1, with an error of 7.2e-18.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T HankelReal0<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 2.0129619353500752e-11;
        p = T.Horner(p, x,
            -2.608913806417636e-11, -7.728796923597162e-11, 9.359857927505225e-11, 1.5397672872075774e-10);
        p = T.Horner(p, x,
            -1.8268045726685106e-10, -1.444029793314458e-10, 1.4775495634504456e-10, 1.6958573972949405e-10);
        p = T.Horner(p, x,
            -2.3238565164201888e-10, 1.9005409021188376e-10, -4.6233044317434793e-10, 1.165123685378771e-09);
        p = T.Horner(p, x,
            -2.782853301974369e-09, 7.192618014139801e-09, -2.0531213330787246e-08, 6.601865031717462e-08);
        p = T.Horner(p, x,
            -2.48091186646778e-07, 1.154068437499356e-06, -7.323875173419206e-06, 7.63046154736387e-05);
        p = T.Horner(p, x, -0.0020161821921233815);
        p = T.Horner(p, x, 0.9978986884929594);
        return p;
    }

    /// <summary>Im H₀(a) √(πa/2) e^-i(a - π/4) = P(32/a² - 1)/a.</summary>
    /// <remarks>For -1 ≤ x ≤ 1, with an error of 4.6e-18.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T HankelImaginary0<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -1.0605776942894373e-10;
        p = T.Horner(p, x,
            1.856090896272051e-10, 3.2419692179160694e-10, -6.310538296293287e-10, -5.44609880978368e-10);
        p = T.Horner(p, x,
            1.1745843870578215e-09, 3.042052402628825e-10, -8.919643752211389e-10, -5.508265524063834e-10);
        p = T.Horner(p, x,
            1.3521062741238828e-09, -1.3076327515639264e-09, 2.496098948540432e-09, -5.91473462250252e-09);
        p = T.Horner(p, x,
            1.3512102998274669e-08, -3.271481551010175e-08, 8.642636331424224e-08, -2.532955229540213e-07);
        p = T.Horner(p, x,
            8.481656368813678e-07, -3.3960924017097004e-06, 1.750930509516483e-05, -0.00013272996483039564);
        p = T.Horner(p, x, 0.0019503703650820927);
        p = T.Horner(p, x, -0.12289474867730817);
        return p;
    }

    /// <summary>I₀(a) = 1 + a² P(a²).</summary>
    /// <remarks>For 0 ≤ x ≤ 64, with an error of 1.2e-18.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Besseli0<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 8.529516786676862e-34;
        p = T.Horner(p, x,
            4.2159921057631425e-31, 3.9301855863669903e-28, 2.5905717394657196e-25, 1.4967477802009778e-22);
        p = T.Horner(p, x,
            7.242090749590828e-20, 2.896908273718034e-17, 9.385965973632738e-15, 2.4028075644631643e-12);
        p = T.Horner(p, x,
            4.709502795561581e-10, 6.78168402787732e-08, 6.781684027773783e-06, 0.00043402777777778626);
        p = T.Horner(p, x, 0.015624999999999993);
        p = T.Horner(p, x, 0.25);
        return p;
    }

    /// <summary>I₀(a) √a e^-a = P(16/a - 1).</summary>
    /// <remarks>For -1 ≤ x ≤ 1, with an error of 6.4e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ScaledBesseli0<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -4.453679220026764e-11;
        p = T.Horner(p, x,
            -2.02537599528678e-11, 3.5683674259796837e-10, 1.5275110972094178e-10, -1.3415826314089537e-09);
        p = T.Horner(p, x,
            -5.714774436278168e-10, 3.196639561056191e-09, 1.5199212811410528e-09, -5.5043737472218925e-09);
        p = T.Horner(p, x,
            -3.505814137268595e-09, 7.12501158893586e-09, 7.55248761554326e-09, -5.2641023995438e-09);
        p = T.Horner(p, x,
            -1.3408877770652158e-08, -6.791198410866873e-09, 7.554681019837405e-09, 2.1557182110308582e-08);
        p = T.Horner(p, x,
            3.932584521233702e-08, 8.872109686220134e-08, 2.9735985867005814e-07, 1.4838476428640925e-06);
        p = T.Horner(p, x,
            1.1143033790941372e-05, 0.00013621607438942933, 0.0033605519836678614, 0.4021765094450081);
        return p;
    }

    /// <summary>K₀(a) = -I₀(a) log a + P(a²).</summary>
    /// <remarks>For 0 ≤ x ≤ 1, with an error of 2.3e-18.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Besselk0<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 6.6163292725597545e-12;
        p = T.Horner(p, x,
            1.2082500189617067e-09, 1.6271071106923824e-07, 1.4914719228475055e-05, 0.0008460350907263469);
        p = T.Horner(p, x, 0.02524892993216043);
        p = T.Horner(p, x, 0.2789828789146032);
        p = T.Horner(p, x, 0.11593151565841245);
        return p;
    }

    /// <summary>K₀(a) √a e^a = P(2/√a - 1).</summary>
    /// <remarks>For -1 ≤ x ≤ 1, with an error of 1.4e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ScaledBesselk0<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -5.552459477933922e-10;
        p = T.Horner(p, x,
            -2.734264329815818e-10, 5.81505856719812e-09, -2.2294451863694078e-09, -2.0288046121939274e-08);
        p = T.Horner(p, x,
            2.0561409724174156e-08, 1.8632889421313725e-08, -3.423787130781546e-08, 2.3838288365563115e-08);
        p = T.Horner(p, x,
            -5.816073787806765e-08, 9.150981122852155e-08, 2.430613358786131e-08, -3.8362084549488174e-07);
        p = T.Horner(p, x,
            9.536678380479045e-07, -1.330065011376989e-06, 2.230267800580466e-07, 4.681909579665468e-06);
        p = T.Horner(p, x,
            -1.4803851766853378e-05, 2.3467903841360274e-05, -8.014253724918655e-07, -0.00011837160119539559);
        p = T.Horner(p, x,
            0.0003790113593464069, -0.0004842033706397383, -0.0011313681112897715, 0.008293414786991924);
        p = T.Horner(p, x, -0.0189398945837908);
        p = T.Horner(p, x, -0.062142923649779074);
        p = T.Horner(p, x, 1.2185953385133905);
        return p;
    }

    /// <summary>J₁(a) = a/2 + a³ P(a²/8 - 1).</summary>
    /// <remarks>For -1 ≤ x ≤ 1, with an error of 1.9e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Besselj1<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -1.8246888017111228e-16;
        p = T.Horner(p, x,
            -5.572108998091115e-15, 3.8001523901582045e-13, -2.0612562406912383e-11, 9.142663616912477e-10);
        p = T.Horner(p, x,
            -3.235746798333936e-08, 8.877447764703032e-07, -1.819057100812292e-05, 0.00026490215486542866);
        p = T.Horner(p, x, -0.0025589897311236393);
        p = T.Horner(p, x, 0.014843245685527926);
        p = T.Horner(p, x, -0.044813750819966094);
        return p;
    }

    /// <summary>Y₁(a) = 2/π (J₁(a) log a - 1/a) + a P(a²/8 - 1).</summary>
    /// <remarks>For -1 ≤ x ≤ 1, with an error of 5.7e-18.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Bessely1<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -1.9992937889117083e-15;
        p = T.Horner(p, x,
            9.341261163445383e-14, -5.849964586135217e-12, 3.0677346246102277e-10, -1.3051644430045566e-08);
        p = T.Horner(p, x,
            4.39445731479605e-07, -1.1337349420940426e-05, 0.00021465631043363922, -0.0028063170349101533);
        p = T.Horner(p, x,
            0.023066339788000073, -0.10077639147123528, 0.15166794583548893, 0.0824863499533448);
        return p;
    }

    /// <summary>Re H₁(a) √(πa/2) e^-i(a - 3π/4) = P(32/a² - 1).</summary>
    /// <remarks>For -1 ≤ x ≤ 1, with an error of 8.0e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T HankelReal1<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -7.2572160965084155e-12;
        p = T.Horner(p, x,
            2.760731783937742e-11, 9.853453215249657e-13, -9.889544309378827e-11, 3.886984871783501e-11);
        p = T.Horner(p, x,
            1.9320215354859658e-10, -1.35100967192011e-10, -1.5537201734666022e-10, 7.637619389874999e-11);
        p = T.Horner(p, x,
            2.488018028825832e-10, -3.5837240115341813e-10, 5.069565569804298e-10, -1.2209869359510834e-09);
        p = T.Horner(p, x,
            3.070338089784337e-09, -8.003795444990796e-09, 2.2996949987150277e-08, -7.475918444697441e-08);
        p = T.Horner(p, x,
            2.852493656317094e-07, -1.3574886317634815e-06, 8.951372505957035e-06, -0.00010089592960147489);
        p = T.Horner(p, x, 0.0034258804912311877);
        p = T.Horner(p, x, 1.0035374816893905);
        return p;
    }

    /// <summary>Im H₁(a) √(πa/2) e^-i(a - 3π/4) = P(32/a² - 1)/a.</summary>
    /// <remarks>For -1 ≤ x ≤ 1, with an error of 4.8e-18.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T HankelImaginary1<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 1.109969829776837e-10;
        p = T.Horner(p, x,
            -1.962028694000067e-10, -3.3599451259133634e-10, 6.661243173166452e-10, 5.602175518769465e-10);
        p = T.Horner(p, x,
            -1.2410420100782533e-09, -2.9749496136534405e-10, 9.372731633994981e-10, 5.707996165442425e-10);
        p = T.Horner(p, x,
            -1.4450513861423525e-09, 1.4310473420439477e-09, -2.7264190249306044e-09, 6.461574399006329e-09);
        p = T.Horner(p, x,
            -1.4838416045582212e-08, 3.614160573918668e-08, -9.616689726147728e-08, 2.8446900361040475e-07);
        p = T.Horner(p, x,
            -9.64570336600842e-07, 3.932579350029253e-06, -2.0863335952674798e-05, 0.0001666975537156867);
        p = T.Horner(p, x, -0.0027848666533322256);
        p = T.Horner(p, x, 0.37202223118492495);
        return p;
    }

    /// <summary>I₁(a) = a/2 + a³ P(a²).</summary>
    /// <remarks>For 0 ≤ x ≤ 64, with an error of 3.4e-19.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Besseli1<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 2.6278815785253027e-35;
        p = T.Horner(p, x,
            1.4219415454388953e-32, 1.400357750391717e-29, 9.967556945265793e-27, 6.236157548148076e-24);
        p = T.Horner(p, x,
            3.2918747663187223e-21, 1.4484535679354587e-18, 5.214425690743776e-16, 1.5017547250077032e-13);
        p = T.Horner(p, x,
            3.363930568614905e-11, 5.651403356534031e-09, 6.781684027775398e-07, 5.425347222222281e-05);
        p = T.Horner(p, x, 0.002604166666666666);
        p = T.Horner(p, x, 0.0625);
        return p;
    }

    /// <summary>I₁(a) √a e^-a = P(16/a - 1).</summary>
    /// <remarks>For -1 ≤ x ≤ 1, with an error of 1.3e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ScaledBesseli1<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 6.701983866020415e-11;
        p = T.Horner(p, x,
            1.8549791799784612e-11, -5.006330468455953e-10, -1.4032353588663625e-10, 1.7529641337920783e-09);
        p = T.Horner(p, x,
            5.301043094209852e-10, -3.902957191154213e-09, -1.439537701390912e-09, 6.3529611697346615e-09);
        p = T.Horner(p, x,
            3.427006164839472e-09, -7.963301049608971e-09, -7.642877660184343e-09, 6.00895383024703e-09);
        p = T.Horner(p, x,
            1.4034440251220387e-08, 6.72378122842912e-09, -8.427821116845176e-09, -2.3371767925607778e-08);
        p = T.Horner(p, x,
            -4.31291678346813e-08, -1.0001315298368138e-07, -3.4838557705014044e-07, -1.8349101137956737e-06);
        p = T.Horner(p, x,
            -1.5038547200519931e-05, -0.000219235763834503, -0.009749577193235737, 0.38939845902587233);
        return p;
    }

    /// <summary>K₁(a) = I₁(a) log a + 1/a + a P(a²).</summary>
    /// <remarks>For 0 ≤ x ≤ 1, with an error of 2.8e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Besselk1<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = -4.3733556250100716e-13;
        p = T.Horner(p, x,
            -8.865247571010421e-11, -1.4030257024240961e-08, -1.5592887013342865e-06, -0.00011253607039390199);
        p = T.Horner(p, x, -0.00464218276646584);
        p = T.Horner(p, x, -0.0853707197286513);
        p = T.Horner(p, x, -0.3079657578292062);
        return p;
    }

    /// <summary>K₁(a) √a e^a = P(2/√a - 1).</summary>
    /// <remarks>For -1 ≤ x ≤ 1, with an error of 2.3e-17.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ScaledBesselk1<T>(T x) where T : unmanaged, ILanes<T>
    {
        T p = 6.68769702819709e-10;
        p = T.Horner(p, x,
            1.919030420311125e-10, -6.733273629992121e-09, 3.287921184507124e-09, 2.2705283006539963e-08);
        p = T.Horner(p, x,
            -2.475323588959377e-08, -1.927575235488217e-08, 3.779664704788198e-08, -2.6052438774630485e-08);
        p = T.Horner(p, x,
            6.838054178431206e-08, -1.1838829473500937e-07, 2.174287962029364e-09, 4.106792470845973e-07);
        p = T.Horner(p, x,
            -1.1311796442319804e-06, 1.7576857772122558e-06, -7.691214598854583e-07, -4.962600442819597e-06);
        p = T.Horner(p, x,
            1.8436713103866353e-05, -3.38760433016397e-05, 1.441228781450146e-05, 0.00013968099869332364);
        p = T.Horner(p, x,
            -0.000560449058286402, 0.0009984616029368575, 0.0010285164648756605, -0.016381126281054727);
        p = T.Horner(p, x, 0.08108281823356862);
        p = T.Horner(p, x, 0.2066994755077305);
        p = T.Horner(p, x, 1.363151890371342);
        return p;
    }
}
