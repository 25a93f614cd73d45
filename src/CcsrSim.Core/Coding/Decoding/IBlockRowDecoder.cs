namespace CcsrSim.Coding.Decoding;

/// <summary>A decoder of a quasi-cyclic matrix, whose frames may each leave out some of its block rows.</summary>
internal interface IBlockRowDecoder : ILaneDecoder
{
    /// <summary>
    /// Starts a frame that is decoded and checked as if the matrix had only some block rows. The others cost nothing while no
    /// lane uses them; in a lane that does not, they add 0, so none of the LLRs may be -0.
    /// </summary>
    /// <param name="blockRows">Bit r is set if block row r is used. Bit 63 also stands for all later ones.</param>
    void Load(int lane, ReadOnlySpan<float> llrs, ulong blockRows);
}
