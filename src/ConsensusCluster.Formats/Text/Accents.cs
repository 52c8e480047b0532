using System.Text;

namespace ConsensusCluster.Formats;

/// <summary>
/// Joins European letters with accents that follow them as separate marks, as macOS writes them. The tool runs
/// without ICU, where <see cref="string.Normalize()"/> is not available for this.
/// </summary>
internal static class Accents
{
    private const byte MarkLead = 0xCC;

    public static ReadOnlySpan<byte> Compose(ReadOnlySpan<byte> utf8)
    {
        if (!utf8.Contains(MarkLead))
        {
            return utf8;
        }

        var joined = new StringBuilder();
        foreach (char letter in Token.Decode(utf8))
        {
            string pairs = PairsOf(letter);
            if (joined.Length > 0 && pairs.IndexOf(joined[^1]) is >= 0 and int at && at % 2 == 0)
            {
                joined[^1] = pairs[at + 1];
            }
            else
            {
                joined.Append(letter);
            }
        }

        return Token.Encode(joined.ToString());
    }

    /// <summary>Each plain letter that takes the mark, followed by the two as one letter.</summary>
    private static string PairsOf(char mark) => mark switch
    {
        '\u0300' => "AÀEÈIÌOÒUÙaàeèiìoòuùЕЀИЍеѐиѝ",
        '\u0301' => "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźГЃКЌгѓкќ",
        '\u0302' => "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ",
        '\u0303' => "AÃNÑOÕaãnñoõIĨiĩUŨuũ",
        '\u0304' => "AĀaāEĒeēIĪiīOŌoōUŪuū",
        '\u0306' => "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуў",
        '\u0307' => "CĊcċEĖeėGĠgġIİZŻzż",
        '\u0308' => "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸЕЁІЇеёії",
        '\u030A' => "AÅaåUŮuů",
        '\u030B' => "OŐoőUŰuű",
        '\u030C' => "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž",
        '\u0327' => "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ",
        '\u0328' => "AĄaąEĘeęIĮiįUŲuų",
        _ => "",
    };
}
