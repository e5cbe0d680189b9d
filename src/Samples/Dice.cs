namespace Warehouse.Samples;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, it is cheap to seed and gives the same numbers on every version of .NET.</summary>
internal sealed class Dice(ulong state)
{
    /// <summary>Scrambles a number; different numbers give different results.</summary>
    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    public ulong Bits() => Mix(state += 0x9E3779B97F4A7C15);

    /// <summary>From 0 up to, but not including, 1.</summary>
    public double Fraction() => (Bits() >> 11) * (1.0 / (1UL << 53));

    public int Below(int limit) => (int)(Fraction() * limit);

    public bool Chance(double probability) => Fraction() < probability;

    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Fraction())) * Math.Cos(2 * Math.PI * Fraction());

    public int Poisson(double mean)
    {
        if (mean > 30)
        {
            return Math.Max(0, (int)Math.Round(mean + (Math.Sqrt(mean) * Normal())));
        }

        var count = 0;
        for (double limit = Math.Exp(-mean), product = Fraction(); product > limit; product *= Fraction())
        {
            count++;
        }

        return count;
    }
}
