using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ConsensusCluster.Formats;

/// <summary>What the operating system knows a file by. .NET has no public call for this.</summary>
/// <param name="Device">The device, or on Windows the volume.</param>
/// <param name="Inode">The file's number on it.</param>
/// <param name="IsSpecial">Whether it is a pipe, socket or device, which holds no content to lose.</param>
internal readonly record struct FileStatus(ulong Device, ulong Inode, bool IsSpecial)
{
    /// <summary>The status of what a full path leads to; null if nothing is there.</summary>
    public static FileStatus? Of(string path) => OperatingSystem.IsWindows() ? OnWindows(path) : OnUnix(path);

    // This rests on the runtime's own wrapper of stat(2), whose layout, unlike libc's, is the same on every Unix.
    // FileIdentityTests fails if an upgrade moves its fields.
    private static FileStatus? OnUnix(string path)
    {
        const int ModeAt = 4, DeviceAt = 88, InodeAt = 104, TypeBits = 0xF000, Regular = 0x8000, Folder = 0x4000;
        byte[] status = new byte[256];
        if (Stat(Token.Encode(path + '\0'), status) != 0)
        {
            return null;
        }

        bool isSpecial = (BitConverter.ToInt32(status, ModeAt) & TypeBits) is not (Regular or Folder);
        return new FileStatus(BitConverter.ToUInt64(status, DeviceAt), BitConverter.ToUInt64(status, InodeAt),
            isSpecial);
    }

    // The indices are those of BY_HANDLE_FILE_INFORMATION.
    private static FileStatus? OnWindows(string path)
    {
        const int AllowFolders = 0x02000000, Volume = 7, IndexHigh = 11, IndexLow = 12;
        using SafeFileHandle file =
            CreateFileW(path, 0, FileShare.ReadWrite | FileShare.Delete, 0, FileMode.Open, AllowFolders, 0);
        uint[] status = new uint[13];
        return file.IsInvalid ? null
            : GetFileInformationByHandle(file, status) == 0 ? new FileStatus(0, 0, IsSpecial: true)
            : new FileStatus(status[Volume], ((ulong)status[IndexHigh] << 32) | status[IndexLow], IsSpecial: false);
    }

    [DllImport("libSystem.Native", EntryPoint = "SystemNative_Stat")]
    private static extern int Stat(byte[] path, [Out] byte[] status);

    [DllImport("kernel32", CharSet = CharSet.Unicode)]
    private static extern SafeFileHandle CreateFileW(
        string path, int access, FileShare share, nint security, FileMode mode, int flags, nint template);

    [DllImport("kernel32")]
    private static extern int GetFileInformationByHandle(SafeFileHandle file, [Out] uint[] status);
}
