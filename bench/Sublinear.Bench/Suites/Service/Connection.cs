using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Sublinear.Bench.Suites.Service;

/// <summary>
/// Posts over a bare socket. At thousands of requests a second, HttpClient would take as much of the shared cores as
/// the service does, and its own waits would be most of the latency.
/// </summary>
internal sealed class Connection : IDisposable
{
    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly byte[] _answer = new byte[1 << 16];

    public Connection(Uri address) => _socket.Connect(IPAddress.Parse(address.Host), address.Port);

    /// <summary>Reads the whole answer, which must be short and chunked, and says whether its status is 200.</summary>
    public bool Post(string path, byte[] json)
    {
        string head = $"POST {path} HTTP/1.1\r\nHost: localhost\r\n"
            + $"Content-Type: application/json\r\nContent-Length: {json.Length}\r\n\r\n";
        _socket.Send((byte[])[.. Encoding.ASCII.GetBytes(head), .. json]);
        int length = 0;
        while (!_answer.AsSpan(0, length).EndsWith("\r\n0\r\n\r\n"u8))
        {
            length += _socket.Receive(_answer.AsSpan(length)) is > 0 and int count
                ? count
                : throw new IOException("The service closed the connection.");
        }

        return _answer.AsSpan().StartsWith("HTTP/1.1 200"u8);
    }

    public void Dispose() => _socket.Dispose();
}
